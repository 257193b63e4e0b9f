"""Several chips as one strip."""

from array import array
from builtins import int, len, type  # see driver
from struct import pack_into

from . import checks
from .channels import Picture
from .depth import rescale
from .driver import bits_used

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

    from .hints import Self, Values


class Group:
    """Any chips end to end, usable wherever a chip's channels are.

    Values are on the scale of the deepest member, and read back as written. The members' own
    ``auto_write`` plays no part, and their other settings stay on the members.

    :param chips: chips or groups, on any buses
    :param auto_write: whether each change is shown at once, or waits for `show`
    """

    def __init__(self, *chips: "Any", auto_write: bool = True) -> None:
        members: "list[Any]" = []
        for chip in chips:
            members.extend(getattr(checks.chip(chip), "members", (chip,)))
        if not members:
            raise ValueError("A Group needs at least one chip")
        if len(set(map(id, members))) < len(members):
            raise ValueError("A chip can be in a Group only once")
        #: The chips, in order.
        self.members = tuple(members)
        #: Whether each change of the picture is shown at once, or waits for `show`.
        self.auto_write = checks.boolean("auto_write", auto_write)
        self._firsts = []  # each member's first channel
        self._places = array("H")  # each channel's member
        for place, chip in enumerate(members):
            self._firsts.append(len(self._places))
            self._places.extend(array("H", [place] * len(chip)))
        self._length = len(self._places)
        self._written = array("H", (0 for _ in range(self._length)))  # finer than a member keeps
        self._deep_members = [chip for chip in members if chip._FORMAT != "B"]
        self._loaded = bytearray(len(members))
        # Room for each member's share of a picture. An 8-bit chip takes bytes as a block.
        self._shares = [
            bytearray(len(chip)) if chip._FORMAT == "B" else array("H", [0] * len(chip))
            for chip in members
        ]

    @property
    def max_value(self) -> int:
        """Full scale of the deepest member, in its present PWM mode."""
        return (1 << self._bits) - 1

    @property
    def enabled(self) -> bool:
        """Whether any member is enabled. Setting it sets them all."""
        return any([chip.enabled for chip in self.members])

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._check_open()
        for chip in self.members:
            chip.enabled = value

    @property
    def _bits(self) -> int:
        bits = 8
        for chip in self._deep_members:
            if chip._bits > bits:
                bits = chip._bits
        return bits

    @property
    def _limit(self) -> int:
        """As on a chip: full scale, or -1 once any member is closed."""
        limit = 0
        for chip in self.members:
            limit |= chip._limit
        return limit

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> "Iterator[int]":
        return iter(self[:])

    def __getitem__(self, index: "int | slice") -> "Any":
        if type(index) is not int or not 0 <= index < self._length:
            return Picture(self)[index]
        chip, channel = self.locate(index)
        value, written, bits = chip[channel], self._written[index], self._bits
        if written >> bits == 0 and written >> bits - chip._bits == value:
            return written
        return rescale(value, chip._bits, bits)  # it was set on the member, or the depth changed

    def __setitem__(self, index: "int | slice", value: "int | Values") -> None:
        if type(value) is int and type(index) is int and -self._length <= index < self._length:
            index %= self._length
            # With auto_write off, this takes the same time however many members there are.
            owner = self if self.auto_write else self.members[self._places[index]]
            if owner._limit > 0 and self._put(index, value):
                if self.auto_write:
                    self.show()
                return
        Picture(self)[index] = value

    def locate(self, index: int) -> "tuple[Any, int]":
        """The member that has the group's channel ``index``, and its own index for it."""
        index = checks.index("index", index, self._length)
        place = self._places[index]
        return self.members[place], index - self._firsts[place]

    def fill(self, value: int) -> None:
        """Set every channel to ``value``."""
        if type(value) is not int or not 0 <= value <= self._limit:
            Picture(self).fill(value)
            return
        bits, written = self._bits, self._written
        for chip in self.members:
            chip._fill(chip._frame, value >> bits - chip._bits)
        for index in range(self._length):
            written[index] = value
        if self.auto_write:
            self.show()

    def set_channels(self, values: "Values", start: int = 0) -> None:
        """Set the channels from ``start`` on."""
        if (
            0 <= bits_used(values) <= self._limit
            and type(start) is int
            and 0 <= start <= self._length - len(values)
        ):
            self._store(values, start)
            if self.auto_write:
                self.show()
        else:
            Picture(self).set_channels(values, start)

    def show(self) -> None:
        """Load every chip that changed, then latch them one straight after another."""
        self._check_open()
        members, loaded = self.members, self._loaded
        try:
            for place in range(len(members)):
                chip = members[place]
                if chip._UPDATE and not chip._stale and chip._frame != chip._shown:
                    loaded[place] = True
                    chip._send(chip._frame, chip._shown, False)
            # The rest latch as they load, so they go as late as they can.
            for place in range(len(members)):
                if not loaded[place]:
                    members[place].show()
            for place in range(len(members)):
                if loaded[place]:
                    chip = members[place]
                    chip._bus.write(chip._UPDATE, 0, 2)
                    pack_into(chip._whole_frame, chip._shown, 0, chip._frame)
                    loaded[place] = False
        except BaseException:
            for place in range(len(members)):
                if loaded[place]:
                    members[place]._stale = True
                    loaded[place] = False
            raise

    def deinit(self) -> None:
        """``deinit()`` every member. If one fails, the others are still turned off."""
        failure = None
        for chip in self.members:
            try:
                chip.deinit()
            except (OSError, RuntimeError) as error:
                failure = failure or error
        if failure:
            raise failure

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def _check_open(self) -> None:
        for chip in self.members:
            if chip._limit < 0:
                chip._check_open()

    def _put(self, index: int, value: int) -> bool:
        """Store ``value``, unless it is out of range."""
        bits, place = self._bits, self._places[index]
        if value >> bits:
            return False
        self._written[index] = value
        chip = self.members[place]
        index -= self._firsts[place]
        value >>= bits - chip._bits
        chip._put(index, value)
        return True

    def _store(self, values: "Any", start: int) -> None:
        bits, written, end = self._bits, self._written, start + len(values)
        for place in range(len(self.members)):
            chip, first = self.members[place], self._firsts[place]
            last, drop = first + chip._length, bits - chip._bits
            if start <= first and last <= end:
                share = self._shares[place]
                for index in range(first, last):
                    written[index] = value = values[index - start]
                    share[index - first] = value >> drop
                if chip._whole_picture:
                    pack_into(chip._whole_picture, chip._frame, 1, share)
                else:
                    chip._store(share, 0)
            else:
                for index in range(max(first, start), min(last, end)):
                    written[index] = value = values[index - start]
                    chip._put(index - first, value >> drop)
