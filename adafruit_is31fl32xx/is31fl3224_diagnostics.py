"""Reading an IS31FL3224."""

from .diagnostics import Diagnostics, LEDFaults


class IS31FL3224Diagnostics(Diagnostics):
    """Its registers sit at even addresses, and the one for open drain cannot be read."""

    def attach(self) -> None:
        if self._chip._bus.write_only and self._chip._bus.acknowledges:
            self._chip._write(0x8E, b"\xc6")  # a harmless write, to learn that anyone is there
        super().attach()

    def check_leds(self) -> LEDFaults:
        if self._chip.open_drain and not self._chip._bus.write_only:
            raise RuntimeError("check_leds() needs regulated current: set open_drain = False")
        return super().check_leds()

    def _read_settings(self) -> bytearray:
        found = bytearray(self._chip._ram)
        found[0x90:0x9D] = self._chip._read(0x90, 13)
        return found

    def _set_up_test(self) -> int:
        self._chip.global_current = 0x10
        self._chip.open_drain = False  # an earlier run may have left it on, and it cannot be read
        self._chip.blanked = False
        return 0xFE  # above the floor of every alignment

    def _read_flags(self) -> "dict[str, bool]":
        byte = self._chip._read(0x9E, 1)[0]
        found = bool(byte & 0x04)  # one flag serves whichever detection is on
        return {"open": found, "short": found, "thermal_shutdown": bool(byte & 0x02)}

    def _results(self) -> "tuple[int, bytes]":
        return 0xA0, b"\xff\x00\xff\x00\xff"
