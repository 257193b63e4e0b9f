"""The virtual 3218, 3252 and 3265A, given raw bytes from their datasheets' tables."""

import pytest
from pytest import approx

from is31fl32xx_sim import Bench, DatasheetViolation, Virtual3218, Virtual3252, Virtual3265A


def build(kind, **wiring):
    return kind(Bench(wall_clock=False), **wiring)


def write(chip, *transactions):
    for text in transactions:
        chip.bench.machine_i2c().writeto(chip.address, bytes.fromhex(text))


def read(chip, register, count=1):
    return chip.bench.machine_i2c().readfrom_mem(chip.address, register, count).hex(" ")


@pytest.mark.parametrize(
    ("kind", "text", "rule"),
    [
        (Virtual3218, "00 02", "00h has reserved"),
        (Virtual3218, "13 40", "13h has reserved"),
        (Virtual3218, "16 00 00 00", "18h does not exist"),
        (Virtual3252, "06 00", "06h does not exist"),
        (Virtual3252, "1e 00 00", "1Fh does not exist"),
        (Virtual3252, "25 01", "25h takes only 00h"),
        (Virtual3252, "29 50", "PFS = 101"),
        (Virtual3252, "2a 04", "2Ah has reserved"),
        (Virtual3252, "2e 00", "2Eh is read-only"),
        (Virtual3252, "3f 00", "3Fh takes only AEh"),
        (Virtual3252, "00 07", "25h must wait"),
        (Virtual3265A, "00 02", "SYNC = 1"),
        (Virtual3265A, "15 00", "15h is read-only"),
        (Virtual3265A, "18 10", "18h has reserved or read-only"),
        (Virtual3265A, "1a 08", "1Ah has reserved"),
        (Virtual3265A, "37 01", "37h takes only 00h"),
    ],
)
def test_refusals(kind, text, rule):
    with pytest.raises(DatasheetViolation, match=f"{kind.name}.*{rule}"):
        write(build(kind), text, "25 00")


def test_3218_latches_pwm_and_enables_and_obeys_sdb():
    chip, seen = build(Virtual3218, rset=2000, sdb="D6"), []
    chip.bench.on_change.append(lambda chip: seen.append(chip.lit))
    write(chip, "00 01" + "b5" * 18 + "01 02 20", "16 5a")
    chip.bench.pin("D6").switch_to_output(True)
    write(chip, "13 00")
    assert seen == [(), (), (0, 7, 17)]
    assert chip.currents[0] == approx(38 * 181 / 256, rel=0.01)
    write(chip, "16 00 00")  # one byte past the update is the reset
    assert (chip.awake, chip.pwm, chip.latches) == (False, [0] * 18, 2)


def test_3218_has_no_reads_and_no_fast_mode_plus():
    chip = build(Virtual3218)
    with pytest.raises(OSError):
        read(chip, 0x00)
    i2c = chip.bench.i2c(1_000_000)
    i2c.try_lock()
    with pytest.raises(DatasheetViolation, match="above 400000"):
        i2c.writeto(0x54, b"\x00\x01")


@pytest.mark.parametrize(("config", "steps"), [(1, 16384), (3, 256), (5, 4096), (7, 65536)])
def test_3252_modes(config, steps):
    chip = build(Virtual3252)
    write(chip, "26 ff 80 40", "07" + "ff" * 6, "25 00")  # asleep, so no update
    write(chip, f"00 {config:02x}")
    assert (chip.lit, chip.field("PMS")) == ((), 0)
    chip.bench.sleep(0.002)
    write(chip, "25 00")
    assert chip.pwm[:4] == [steps - 1] * 3 + [0]
    assert chip.currents[:3] == approx([25 * 255 / 256, 12.5, 6.25], rel=0.005)


def test_3252_dc_mode_and_thermal_shutdown():
    chip = build(Virtual3252)
    write(chip, "00 01", "26 ff ff ff", "2a 08 01 04")
    for celsius, lit in [(157, (0, 3, 11)), (158, ()), (141, ()), (140, (0, 3, 11))]:
        chip.heat(celsius)
        assert chip.lit == lit


@pytest.mark.parametrize(
    ("gcc", "osen", "found"),
    [("0f", "41", "08 00 04"), ("0f", "42", "00 02 00"), ("ff", "41", "00 00 00")],
)
def test_3252_detects_once_after_two_cycles(gcc, osen, found):
    chip = build(Virtual3252)
    chip.open_led(0)
    chip.open_led(11)
    chip.short_led(4)
    write(chip, "00 01", "26" + gcc * 3, "07" + "ff0f" * 12, "25 00", "29" + osen)
    assert read(chip, 0x2E, 3) == "00 00 00"
    chip.bench.sleep(2 / 2000)
    chip.repair_led(0)
    assert read(chip, 0x2E, 3) == found


def test_3265a_currents_and_roll_off():
    chip = build(Virtual3265A)
    write(chip, "00 01 05 80", "1f 80", "1c 40", "37 00")
    assert chip.currents[0] == approx(20.4 * 5 / 32 * 255 / 256 / 2)
    write(chip, "36 00", "00 21 2f", "18 ce")
    assert chip.currents[0] == approx(2.55 / 2 / 2)
    chip.heat(100)
    assert chip.currents[17] == approx(2.55 * 255 / 256 * 0.30)
    assert read(chip, 0x18) == "de"
    chip.heat(165)
    assert (chip.lit, read(chip, 0x18)) == ((), "fe")
    chip.brown_out()
    assert chip.state() == build(Virtual3265A).state()


def test_3265a_follower_blinks_in_step_with_its_leader():
    leader = build(Virtual3265A)
    follower = Virtual3265A(leader.bench, address=0x41)
    for chip, config in ((follower, "00 07"), (leader, "00 05")):
        leader.bench.sleep(0.5)
        write(chip, config, "1f ff", "31 01 00 00 17 40 00 00")  # 1 Hz, on for a quarter
    assert follower.duty[0] == 255 / 256 / 4
    for seconds, on in ((0.2, True), (0.1, False), (0.6, False), (0.2, True)):
        leader.bench.sleep(seconds)
        assert (leader.brightness[0] > 0.9, follower.brightness[0] > 0.9) == (on, on)
    with pytest.raises(DatasheetViolation, match="CLKIO"):
        write(follower, "00 05")


def test_3265a_open_status_stays_until_read():
    chip = build(Virtual3265A)
    write(chip, "00 01 0e", "1f" + "ff" * 18, "37 00")
    chip.open_led(9)
    assert not chip.interrupt  # GCC is under 0Fh
    write(chip, "01 0f")
    chip.repair_led(9)
    assert chip.interrupt
    assert [read(chip, 0x15, 3), read(chip, 0x15, 3)] == ["00 10 00", "00 00 00"]
