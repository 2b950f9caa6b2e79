"""The lines that a user pastes into an issue."""


class Report:
    """Prints each line as it is found."""

    def __init__(self) -> None:
        self.failed = False
        self.is_minimal = False  # whether the install leaves modules out on purpose

    def fact(self, subject: str, text: str) -> None:
        self._line("", subject, text)

    def ok(self, subject: str, text: str) -> None:
        self._line("ok", subject, text)

    def fail(self, subject: str, text: str) -> None:
        self.failed = True
        self._line("FAIL", subject, text)

    def _line(self, verdict: str, subject: str, text: str) -> None:
        print(f"{verdict:5}{subject:10}{text}", flush=True)


def some_of(names: list[str]) -> str:
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return ", ".join(names[:3]) + more
