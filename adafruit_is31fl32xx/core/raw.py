"""Registers by number: any byte to any address, without losing track of what the chip holds."""

from micropython import const

from .. import checks

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from .sender import Sender


class RawRegisters:
    """Made for one call. A chip whose addresses need care has a subclass."""

    def __init__(self, sender: "Sender") -> None:
        self.sender = sender

    def read(self, address: int, buffer: bytearray) -> None:
        """Fill ``buffer`` from ``address`` on: from RAM where it is there, or from the chip."""
        for index in range(len(buffer)):
            buffer[index] = self._read(address + index)

    def write(self, address: int, buffer: "Sequence[int]") -> None:
        """Send each byte by the route that keeps its copy in RAM, if there is one."""
        address = checks.integer("address", address, 0, 255)
        values = [self._check(*write) for write in enumerate(buffer, address)]
        self.sender.link.guard.run(self._write, address, values)

    def _check(self, address: int, value: int) -> int:
        value, sender = checks.integer("value", value, 0, 255), self.sender
        is_kept = self._is_setting(address) or self._is_pwm(address)
        if sender.COMMANDS and not is_kept and address not in list(sender.COMMANDS):
            sender.picture.check_open()
            raise ValueError(
                "address must be a register that the %s is known to take, not 0x%02X"
                % (sender.link.name, address)
            )
        return value

    def _is_setting(self, address: int) -> bool:
        for start, count in self.sender.SETTINGS:
            if start <= address < start + count:
                return True
        return False

    def _is_pwm(self, address: int) -> bool:
        return 0 <= self.sender.offset_of(address) < len(self.sender.shown)

    def _read(self, address: int) -> int:
        sender = self.sender
        if self._is_setting(address):
            return sender.registers.byte(address)
        if self._is_pwm(address):
            return sender.shown[sender.offset_of(address)]
        raise NotImplementedError("%s cannot be read: it is write-only" % sender.link)

    def _write(self, start: int, values: "list[int]") -> None:
        sender = self.sender
        for address, value in enumerate(values, start):
            if self._is_setting(address):
                sender.change([(address, 0xFF, value)])
            elif sender.RESET and address == sender.RESET[0]:
                sender.refresh(True)
            else:
                if sender.stale:
                    sender.resend(sender.shown)
                sender.stale = True  # until it has arrived
                if self._is_pwm(address):
                    self._write_pwm(sender.offset_of(address), value)
                else:
                    sender.write(address, bytes((value,)))
                sender.stale = False

    def _write_pwm(self, offset: int, value: int) -> None:
        sender = self.sender
        sender.packet[1 : 1 + len(sender.shown)] = sender.shown
        sender.packet[1 + offset] = value
        sender.link.hold(lambda latch: sender.write_picture(offset, offset + 1, latch), False)
        if sender.UPDATE:
            sender.link.write(sender.UPDATE)
        sender.picture.wire[offset] = sender.shown[offset] = value
        if sender.picture.doubt:
            sender.picture.doubt.learn_picture(offset, offset + 1)
