"""PWM values from one bit depth to another."""


def rescale(value: int, bits: int, new_bits: int) -> int:
    """The same brightness at ``new_bits``, for depths of 8 to 16.

    Going up repeats the top bits, so full scale stays full and the way back is exact.
    Shifts, unlike a product, stay below 2**30.
    """
    if new_bits <= bits:
        return value >> bits - new_bits
    return value << new_bits - bits | value >> 2 * bits - new_bits
