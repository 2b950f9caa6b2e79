"""The report of `--check`."""

from collections.abc import Sequence

from ledchain_cli._report import timing_table
from ledchain_mocks.models import Model


def print_report(displays: Sequence[tuple[str, Sequence[Model]]]) -> bool:
    """Print each model's timing table, and say whether all passed."""
    for title, lanes in displays:
        for lane, model in enumerate(lanes):
            which = f", lane {lane}" if len(lanes) > 1 else ""
            print(f"\n{title}{which}\n{timing_table(model)}")
    models = [model for _, lanes in displays for model in lanes]
    if violations := [violation for model in models for violation in model.violations]:
        first = min(violations, key=lambda violation: violation.time_ns)
        count = sum(model.violation_count for model in models)
        print(f"\nFAILED. Violations: {count:,}. The first is\n{first}")
        return False
    if not any(each.count for model in models for each in model.timing.values()):
        print("\nFAILED: there was no pulse to measure.")
        return False
    print("\nPASSED: every time measured is within its limits.")
    return True
