"""The default wiring of the Picos."""

from ledchain_boards._wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_boards._types import ChainPins, PanelPins


def pico(name: str) -> Wiring:
    """Raspberry Pi Pico, Pico W, Pico 2 and Pico 2 W, which have the same header."""
    chain: "ChainPins" = {"data": 3, "clock": 2, "latch": 4, "enable": 5}
    return Wiring(
        name,
        # GPIO 23 to 25 stay on the board, for its supply and its LED or radio.
        {f"GP{gpio}": gpio for gpio in range(29) if not 23 <= gpio <= 25},
        strip=2,
        backup=3,
        lanes=range(8, 16),
        chain=chain,
        loopback=16,
        panel=scanned(chain, range(6, 10)),
        hub75={"data": range(6), "address": range(6, 11), "clock": 11, "latch": 12, "enable": 13},
        pico_rgb_matrix={
            "data": (2, 3, 4, 5, 8, 9),
            "address": (10, 16, 18, 20, 22),
            "clock": 11,
            "latch": 12,
            "enable": 13,
        },
    )


def scanned(chain: "ChainPins", address: range) -> "PanelPins":
    return dict(chain, address=address)  # pyright: ignore[reportReturnType]
