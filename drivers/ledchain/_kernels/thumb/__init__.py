"""The loops of `show()`, in assembly for ARMv6-M, which the RP2040 and RP2350 both run.

A function gets up to four arguments in r0 to r3, a buffer as its address, and returns r0. It may
change r0 to r7, r12 and lr, and must restore r8 to r11. `data(2, ...)` spells an instruction that
the assembler lacks.
"""
