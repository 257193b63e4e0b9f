"""Several chips as one strip."""

from builtins import int, isinstance  # see core.picture

from micropython import const

from .. import checks
from ..core.composite import Composite
from ..core.targets import checked_strip, chips_of
from .member_show import MemberShow
from .picture import GroupPicture

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..core.driver import Strip
    from ..hints import Values

# Members that latch as they load go as late as they can.
_STEPS = (MemberShow.load, MemberShow.show_unloaded, MemberShow.latch)


class Group(Composite):
    """Any chips end to end, usable wherever a chip's channels are.

    Values are on the scale of the deepest member, and read back as written. The members' own
    ``auto_write`` plays no part, and their other settings stay on the members.

    :param chips: chips, groups or budgets, on any buses
    :param auto_write: whether each change is shown at once, or waits for `show`
    """

    pwm_picture: GroupPicture

    def __init__(self, *chips: "Strip", auto_write: bool = True) -> None:
        members: "list[Strip]" = []
        for chip in chips:
            members.extend(chip.members if isinstance(chip, Group) else (checked_strip(chip),))
        if not members:
            raise ValueError("A Group needs at least one chip")
        super().__init__(members, auto_write)
        everyone = chips_of(self)
        if len(set(map(id, everyone))) < len(everyone):
            raise ValueError("A chip can be in a Group only once")
        self.pwm_picture = GroupPicture(self._guard, [member.pwm_picture for member in members])
        self._put = self.pwm_picture.put
        self._length = self.pwm_picture.length
        self._shows = [MemberShow(member) for member in members]

    def __repr__(self) -> str:
        return "Group(%s)" % ", ".join(map(repr, self.members))

    def __setitem__(self, key: "int | slice", value: "int | Values") -> None:
        # A call to Strip's method would leave a callback too little of a Pico's stack.
        if self.auto_write:
            self.pwm_picture.check_open()  # any closed member would stop the show
        if (
            isinstance(value, int)
            and isinstance(key, int)
            and (0 <= key < self._length or -self._length <= key < 0)
        ):
            self._put(key, value)
        else:
            self.pwm_picture[key] = value
        if self.auto_write:
            self.show()

    def locate(self, index: int) -> "tuple[Strip, int]":
        """The member that has the group's channel ``index``, and its own index for it."""
        index = checks.index("index", index, len(self))
        span = self.pwm_picture.span_at[index]
        return self.members[self.pwm_picture.spans.index(span)], index - span.first

    def show(self) -> None:
        """Load every chip that changed, then latch them one straight after another."""
        self._guard.run(Group._show, self)

    def _show(self, _: None) -> None:
        self.pwm_picture.check_open()
        self._start()
        shows = self._shows
        for step in _STEPS:
            for place in range(len(shows)):
                try:
                    step(shows[place])
                except Exception as error:
                    shows[place].give_up()
                    self._note(self.members[place], error)
        self._finish()
