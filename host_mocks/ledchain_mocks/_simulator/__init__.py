"""Finds the displays that a program makes, and decodes what their LEDs show.

probe       observes the drivers, on either kind of board, and reports each display's wiring
leds, strip, chain, scan   the chips on those wires, and the picture that they give
fast_strip, fast_scan      stand-ins for the drivers' PIO programs, which decode whole buffers
monitor     every display's LEDs
finder, searching, foreign   find other libraries' strips and chains on the wires, and add them
scripts, modules           read, compile and import a program's files as a board does
views       layouts, digits and matrices, which give those LEDs a shape
described   LEDs as the user describes them
guess       tells the board and runtime from a script's imports
signals     Ctrl-C, and scripts that spin
session     one run of a script: its limits, and its pictures
on_board, on_firmware   run a script on the virtual board, or in the emulator
stages      set either of those up for the public `simulator`
"""
