import atexit as host_atexit

from ledchain_mocks import VirtualBoard


def test_handlers_run_latest_first_while_the_pins_are_still_held(capsys):
    calls, on_host = [], host_atexit._ncallbacks()
    with VirtualBoard(runtime="circuitpython") as pico:
        import atexit

        import board
        import digitalio

        digitalio.DigitalInOut(board.GP2)
        atexit.register(lambda: calls.append(pico.claimed().pins))
        atexit.register(divmod, 1, 0)
        atexit.register(calls.append, "second")
        atexit.unregister(atexit.register(calls.clear))
        pico.soft_reset()
        pico.soft_reset()
        assert (calls, pico.claimed().pins) == (["second", (2,)], ())
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert host_atexit._ncallbacks() == on_host
