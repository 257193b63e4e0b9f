"""Every public operation, as data that the shared tests run on each chip. Runs on MicroPython."""

# A value other than the default for each setting, in an order that every chip allows.
SETTINGS = (
    ("pwm_mode", "8"),
    ("oscillator_frequency", 8_000_000),
    ("global_current", 20),
    ("spread_spectrum", True),
    ("spread_range", 24),
    ("phase_delay", True),
    ("rolloff_temperature", 100),
    ("rolloff_percent", 55),
    ("current_band", 5),
    ("current_divider", 8),
    ("blink_period", 2.0),
    ("blink_duty", 0.5),
    ("sleep_mode", True),
    ("red_alignment", "middle"),
    ("input_edge", "falling"),
    ("output_edge", "falling"),
    ("auto_update", True),
    ("open_drain", True),
)
PER_CHANNEL = (("scaling", 30), ("dc_mode", True), ("output_enabled", False), ("blink", True))

READS = {
    "verify": lambda chip: chip.verify(),
    "check_leds": lambda chip: chip.check_leds(),
    "status": lambda chip: chip.status,
    "read_register": lambda chip: chip.read_register(0x90 if len(chip) == 24 else 0),
}


def has(chip, name):
    return hasattr(type(chip), name)


def change_every_setting(chip, but=()):
    for name, value in SETTINGS:
        if has(chip, name) and name not in but:
            setattr(chip, name, value)
    for name, value in PER_CHANNEL:
        if has(chip, name):
            getattr(chip, name)[5] = value
