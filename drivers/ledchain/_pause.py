"""`with display.paused():`"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._display import Display


class Pause:
    def __init__(self, roots: "tuple[Display, ...]") -> None:
        self._roots = roots
        self._standing: "list[Display]" = []

    def __enter__(self) -> None:
        try:
            for root in self._roots:
                root._stand()
                self._standing.append(root)
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_exception: object) -> None:
        if self._standing:
            try:
                self._standing.pop()._go_on()
            finally:
                self.__exit__()
