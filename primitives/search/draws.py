"""Random numbers as a pure function of the seed, the step and a salt that names the draw.

No generator state is carried along, so the order of evaluation cannot change a run, and every
back end agrees without further care. The mixing function is that of SplitMix64.
"""

from primitives.subset import shift_right, wrap_add, wrap_mul

STEP_STRIDE = 0x9E3779B97F4A7C15 - 2**64
SALT_STRIDE = 0xD1B54A32D192ED03 - 2**64
FIRST_MIXER = 0xBF58476D1CE4E5B9 - 2**64
SECOND_MIXER = 0x94D049BB133111EB - 2**64
UNIT = 2.0**-53
# Each random primitive in a tree has a salt of its own below 2^SALT_BITS; 0 is the assignment's.
SALT_BITS = 16


def random_bits(key: int, salt: int) -> int:
    """64 random bits: SplitMix64's mixing function, applied to the key and the salt."""
    bits = wrap_add(key, wrap_mul(salt, SALT_STRIDE))
    bits = wrap_mul(bits ^ shift_right(bits, 30), FIRST_MIXER)
    bits = wrap_mul(bits ^ shift_right(bits, 27), SECOND_MIXER)
    return bits ^ shift_right(bits, 31)


def random_unit(key: int, salt: int) -> float:
    """Uniform in [0, 1)."""
    return shift_right(random_bits(key, salt), 11) * UNIT


def random_below(key: int, salt: int, bound: int) -> int:
    """Uniform in 0 .. bound - 1."""
    return (shift_right(random_bits(key, salt), 32) * bound) >> 32


def nth_salt(salt: int, index: int) -> int:
    """A salt for one of many draws by the same primitive."""
    return salt + (index << SALT_BITS)
