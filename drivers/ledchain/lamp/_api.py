"""A lamp in the terms of WLED's JSON API. Keys that mean nothing to a lamp are passed over."""

import json
import math
import sys

from ledchain._base import VERSION, checks
from ledchain.lamp._lamp import MOST_PRESETS, checked_name
from ledchain.lamp._streams import WLED_PORT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.lamp._lamp import Lamp
    from ledchain.lamp._streams import Streams

_DEEPEST = 6
_STEPS_TO_DOUBLE = 42.4  # of `sx`: 128 is an effect's own pace, and the ends 8 times that or 1/8


def parsed(body: bytes) -> dict:
    """Depth comes first, as a board has little stack."""
    text, depth = body.decode(), 0
    if text.count("[") + text.count("{") > _DEEPEST:
        for mark in "".join(text.replace("\\\\", "").replace('\\"', "").split('"')[::2]):
            depth += (mark in "[{") - (mark in "]}")
            if depth > _DEEPEST:
                raise ValueError(f"JSON may nest {_DEEPEST} deep")
    return _object("the request", json.loads(text))


def _object(name: str, value: object) -> dict:
    if not isinstance(value, dict):
        raise TypeError(f"{name} must be a JSON object")
    return value


def _byte(fraction: float) -> int:
    return min(255, max(0, round(255 * fraction)))


def _power(command: dict, was_on: bool) -> dict:
    changes = {}
    if "on" in command:
        changes["on"] = not was_on if command["on"] == "t" else command["on"]
    if "bri" in command:
        if checks.whole("bri", command["bri"], 0, 255):
            changes["brightness"] = command["bri"] / 255
        else:
            changes["on"] = False
    return changes


def _colour(value: "str | list[int]") -> "list[int]":
    if isinstance(value, str) and len(value) in (6, 8):
        value = [int(value[at : at + 2], 16) for at in range(0, len(value), 2)]
    return [checks.whole("col", level, 0, 255) for level in value]


class Api:
    def __init__(self, lamp: "Lamp", streams: "Streams", mac: str) -> None:
        self._lamp, self._streams, self._mac = lamp, streams, mac
        self.uptime, self.address = 0, ""

    def get(self, path: str) -> object:
        """None if there is no such path."""
        lamp = self._lamp
        if path == "/json/state":
            return self._state()
        if path == "/json/info":
            return self._info()
        if path in ("/json/effects", "/json/eff", "/json/palettes", "/json/pal"):
            names = lamp.effects if "eff" in path else lamp.palettes
            return [name[0].upper() + name[1:] for name in names]
        if path in ("/json", "/json/si"):
            parts = ("state", "info", "effects", "palettes")[: 4 if path == "/json" else 2]
            return {part: self.get("/json/" + part) for part in parts}
        if path == "/json/fxdata":  # every effect has the usual controls
            return [""] * len(lamp.effects)
        if path == "/json/cfg":
            return {"id": {"name": lamp.name}, "if": {"live": {"en": True}}}
        if path == "/json/nodes":  # LedFx gives up without it
            return {"nodes": []}
        if path == "/presets.json":
            return {str(number): {"n": name} for number, name in lamp.presets.items()}
        return None

    def post(self, command: dict) -> None:
        """Everything is checked before anything changes."""
        lamp, get = self._lamp, command.get
        preset = checks.whole("ps", get("ps", -1), -1, MOST_PRESETS)
        changes = lamp._preset_settings(preset) if preset > 0 else {}
        changes.update(_power(command, lamp.on))
        if "transition" in command:
            changes["transition"] = checks.whole("transition", get("transition"), 0, 6000) / 10
        if "seg" in command:
            changes["zones"] = self._zones(command["seg"])
        seconds = checks.whole("tt", get("tt"), 0, 6000) / 10 if "tt" in command else None
        override = checks.whole("lor", get("lor", self._streams.override), 0, 2)
        saved = checks.whole("psave", get("psave", 0), 0, MOST_PRESETS)
        name = checked_name(get("n", f"Preset {saved}"))
        if "pdel" in command:
            lamp._preset_settings(command["pdel"])
        playlist = _object("playlist", get("playlist", {}))
        turns, tenths = playlist.get("ps", []), playlist.get("dur", 100)
        tenths = checks.number("dur", tenths[0] if isinstance(tenths, list) else tenths, 10, 864000)
        lamp._checked_turn(turns, tenths / 10)

        if changes:
            lamp._change(changes, seconds)
        if preset > 0 and "seg" not in command:
            lamp.preset = preset
        if saved:
            lamp.save_preset(saved, name)
        if "playlist" in command:
            lamp.play(turns, tenths / 10)
        if "pdel" in command:
            lamp.delete_preset(command["pdel"])
        self._streams.override = override
        if override or get("live") is False:
            self._streams.end()
        lamp._revision += 1

    def _zones(self, segments: "dict | list[dict]") -> "list[dict]":
        lamp = self._lamp
        zones: "list[dict]" = [{} for _ in lamp._zones]
        if isinstance(segments, dict):
            segments = [segments] * (1 if "id" in segments else len(zones))
        for at, segment in enumerate(segments):
            at = checks.whole("id", _object("seg", segment).get("id", at), 0, len(zones) - 1)
            zone = zones[at]
            zone.update(_power(segment, lamp._zones[at].settings["on"]))
            for key, setting, names in (
                ("fx", "effect", lamp.effects),
                ("pal", "palette", lamp.palettes),
            ):
                if key in segment:
                    zone[setting] = names[checks.whole(key, segment[key], 0, len(names) - 1)]
            if segment.get("col") and segment["col"][0] != []:
                zone["colour"] = _colour(segment["col"][0])
            if "sx" in segment:
                steps = checks.whole("sx", segment["sx"], 0, 255) - 128
                zone["speed"] = 2 ** (steps / _STEPS_TO_DOUBLE)
            if "ix" in segment:
                zone["intensity"] = checks.whole("ix", segment["ix"], 0, 255) / 255
            if "knobs" in segment:
                zone["knobs"] = _object("knobs", segment["knobs"])
        return zones

    def _state(self) -> dict:
        lamp = self._lamp
        return {
            "on": lamp.on, "bri": _byte(lamp.brightness) or 1,
            "transition": round(10 * lamp.transition), "ps": lamp.preset or -1, "pl": -1,
            "playing": bool(lamp.playlist), "lor": self._streams.override, "mainseg": 0,
            "nl": {"on": False}, "udpn": {"send": False, "recv": False},
            "seg": [self._segment(at) for at in range(len(lamp._zones))],
        }  # fmt: skip

    def _segment(self, at: int) -> dict:
        lamp = self._lamp
        zone, ranges = lamp._zones[at].settings, lamp._zones[at].look.ranges
        (start, stop), intensity, channels = lamp._spans[at], 128, lamp.display._channels
        if ranges:
            least, most = ranges[min(ranges)]
            intensity = _byte((zone["knobs"][min(ranges)] - least) / (most - least or 1))
        steps = _STEPS_TO_DOUBLE * math.log(zone["speed"]) / math.log(2)
        black = [0] * channels
        return {
            "id": at, "start": start, "stop": stop, "len": stop - start, "sel": True,
            "on": zone["on"], "bri": _byte(zone["brightness"]) or 1,
            "col": [zone["colour"][:channels], black, black],
            "fx": lamp.effects.index(zone["effect"]), "pal": lamp.palettes.index(zone["palette"]),
            "sx": _byte((128 + steps) / 255), "ix": intensity,
            "knobs": zone["knobs"], "ranges": ranges,
        }  # fmt: skip

    def _info(self) -> dict:
        lamp, display = self._lamp, self._lamp.display
        has_white, zones = display._channels == 4, len(lamp._zones)
        kind = 3 if has_white else 1
        return {
            "ver": "0.14.0", "vid": 2310130,  # of the API, by which clients choose what to send
            "brand": "ledchain", "product": "ledchain " + VERSION, "arch": sys.platform,
            "name": lamp.name, "mac": self._mac, "ip": self.address, "uptime": self.uptime,
            "live": lamp._is_live, "udpport": WLED_PORT, "ws": 0, "wifi": {},
            "fxcount": len(lamp.effects), "palcount": len(lamp.palettes),
            "fs": {"pmt": 1 + lamp._presets_revision},
            "leds": {
                "count": len(display), "rgbw": has_white, "lc": kind, "seglc": [kind] * zones,
                "maxseg": zones, "maxpwr": round(display.max_milliamps or 0),
            },
        }  # fmt: skip
