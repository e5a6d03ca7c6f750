"""Arithmetic, comparisons and logic. Every operator has a value for all arguments."""

from math import exp, floor, log, pow, sqrt

from primitives.table import Group

OPERATORS = Group("Operators", engine=None)
LOGIC = Group("Comparisons and logic", engine=None)
OR, AND, NOT, COMPARISON, SUM, PRODUCT, NEGATION, POWER = range(1, 9)
# Up to here, a whole exponent is worked out by multiplication: exact, and faster than `pow`.
WHOLE_EXPONENTS = 64.0


@OPERATORS.primitive("+", precedence=SUM, static=True, weight=4)
def add(a: float, b: float) -> float:
    """Sum."""
    return a + b


@OPERATORS.primitive("-", precedence=SUM, static=True, weight=4)
def subtract(a: float, b: float) -> float:
    """Difference."""
    return a - b


@OPERATORS.primitive("*", precedence=PRODUCT, static=True, weight=4)
def multiply(a: float, b: float) -> float:
    """Product."""
    return a * b


@OPERATORS.primitive("/", precedence=PRODUCT, static=True, cost=2, weight=3)
def divide(a: float, b: float) -> float:
    """Quotient. Dividing by 0 divides by 1."""
    return a / (b if b != 0.0 else 1.0)


@OPERATORS.primitive("^", precedence=POWER, static=True, cost=16)
def power(a: float, b: float) -> float:
    """Power, also written `**`. Unless b is a whole number up to 64 in size, a's sign is dropped.
    0 to a negative power is 1."""
    size = abs(b)
    if size <= WHOLE_EXPONENTS and size == floor(size):
        product = 1.0
        remaining = int(size)
        # The first rounds need no branch, and for most exponents they are all.
        for _round in range(4):
            product *= a if remaining & 1 else 1.0
            a *= a
            remaining >>= 1
        while remaining != 0:
            product *= a if remaining & 1 else 1.0
            a *= a
            remaining >>= 1
        inverse = divide(1.0, product)
        return product if b >= 0.0 else inverse
    if a == 0.0 and b < 0.0:
        return 1.0
    return pow(abs(a), b)


@OPERATORS.primitive("-", precedence=NEGATION, static=True)
def negate(a: float) -> float:
    """Negation."""
    return -a


@OPERATORS.primitive("log", static=True, cost=30)
def logarithm(a: float) -> float:
    """Natural logarithm of |a|; 0 for 0."""
    return log(abs(a) if a != 0.0 else 1.0)


@OPERATORS.primitive("exp", static=True, cost=25, weight=0.5)
def exponential(a: float) -> float:
    """e to the power a."""
    return exp(a)


@OPERATORS.primitive("sqrt", static=True, cost=10, weight=0.5)
def square_root(a: float) -> float:
    """Square root of |a|."""
    return sqrt(abs(a))


@OPERATORS.primitive("abs", static=True, weight=0.2)
def absolute(a: float) -> float:
    """Absolute value."""
    return abs(a)


@OPERATORS.primitive("floor", static=True, cost=2, weight=0.2)
def round_down(a: float) -> float:
    """The largest whole number that is not above a."""
    return floor(a)


@OPERATORS.primitive("mod", static=True, cost=10, weight=0.1)
def modulo(a: float, b: float) -> float:
    """a - b * floor(a / b)."""
    return a - b * floor(divide(a, b))


@OPERATORS.primitive("min", static=True)
def smaller(a: float, b: float) -> float:
    """b if it is below a, else a."""
    return min(a, b)


@OPERATORS.primitive("max", static=True)
def larger(a: float, b: float) -> float:
    """b if it is above a, else a."""
    return max(a, b)


@LOGIC.primitive("<", precedence=COMPARISON, static=True, weight=2)
def less(a: float, b: float) -> bool:
    """Less than."""
    return a < b


@LOGIC.primitive("<=", precedence=COMPARISON, static=True)
def at_most(a: float, b: float) -> bool:
    """At most."""
    return a <= b


@LOGIC.primitive(">", precedence=COMPARISON, static=True, weight=2)
def greater(a: float, b: float) -> bool:
    """Greater than."""
    return a > b


@LOGIC.primitive(">=", precedence=COMPARISON, static=True)
def at_least(a: float, b: float) -> bool:
    """At least."""
    return a >= b


@LOGIC.primitive("==", precedence=COMPARISON, static=True, weight=0.5)
def equal(a: float, b: float) -> bool:
    """Equal."""
    return a == b


@LOGIC.primitive("!=", precedence=COMPARISON, static=True, weight=0.2)
def unequal(a: float, b: float) -> bool:
    """Not equal."""
    return a != b


@LOGIC.primitive("and", precedence=AND, static=True, weight=0.5)
def both_hold(a: bool, b: bool) -> bool:
    """Both hold."""
    return a & b


@LOGIC.primitive("or", precedence=OR, static=True, weight=0.5)
def either_holds(a: bool, b: bool) -> bool:
    """At least one holds."""
    return a | b


@LOGIC.primitive("not", precedence=NOT, static=True, weight=0.5)
def fails(a: bool) -> bool:
    """It does not hold."""
    return not a


@LOGIC.primitive("true", static=True, cost=0, weight=0.01)
def always() -> bool:
    """Always holds."""
    return True


@LOGIC.primitive("false", static=True, cost=0, weight=0.01)
def never() -> bool:
    """Never holds."""
    return False
