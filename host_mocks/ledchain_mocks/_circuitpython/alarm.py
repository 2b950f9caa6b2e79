"""`alarm`, with time alarms."""

from types import ModuleType

from ledchain_mocks._soc import SoC
from ledchain_mocks._stand_in import OnBoard, bind, module, package, timed


class TimeAlarm(OnBoard):
    @timed
    def __init__(self, *, monotonic_time: float) -> None:
        if monotonic_time < self._soc.clock.now // 1e6 / 1000:
            raise ValueError("Time is in the past.")
        self.monotonic_time = float(monotonic_time)


def _only(alarms: tuple[object, ...]) -> TimeAlarm | None:
    timed_ones = [each for each in alarms if isinstance(each, TimeAlarm)]
    if len(timed_ones) < len(alarms):
        raise TypeError("Expected an alarm")
    if len(timed_ones) > 1:
        raise ValueError("Only one alarm.time alarm can be set.")
    return next(iter(timed_ones), None)


def alarm_package(soc: SoC) -> list[ModuleType]:
    def light_sleep_until_alarms(*alarms: object) -> TimeAlarm | None:
        soc.clock.spend()
        if alarm := _only(alarms):
            soc.sleep(alarm.monotonic_time * 1e9 - soc.clock.now)
            vars(modules[0])["wake_alarm"] = alarm
        return alarm

    def exit_and_deep_sleep_until_alarms(*alarms: object, preserve_dios: object = ()) -> None:
        """The script ends, as it does by itself, before the board sleeps."""
        _only(alarms)
        raise SystemExit

    modules = package(
        "alarm",
        module("alarm.time", TimeAlarm=bind(TimeAlarm, soc)),
        wake_alarm=None,
        light_sleep_until_alarms=light_sleep_until_alarms,
        exit_and_deep_sleep_until_alarms=exit_and_deep_sleep_until_alarms,
    )
    return modules
