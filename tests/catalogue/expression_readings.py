"""The algorithms of the variable-expression paper, read naively."""

from collections import Counter

from primitives.search.draws import nth_salt, random_unit
from tests.catalogue.following import Reading

GREEDY = ("score", "make", "relMake", "break", "relBreak")
DIVERSE = (
    "flips", "age", "age'", "age/flips", "age'/age", "flitCount", "relFlitCount",
    "relFlitCount/flips", "relFlitCount/relFlitCount'", "goodFlips/flips", "goodFlips/goodFlips'",
    "goodFlips/badFlips", "rand",
)  # fmt: skip


def ratio(a, b):
    return a / (b or 1)


def normalised(xs, how, inversion=0):
    """Section 3.3."""
    low, high = min(xs), max(xs)
    if inversion == 1:
        return [1 - x for x in normalised(xs, how)]
    if inversion == 2:
        return normalised([high + low - x for x in xs], how)
    if how == 2:
        return [ratio(x - low, high - low) for x in xs]
    return [ratio(x, high if how == 1 else sum(xs)) for x in xs]


def highest(clause, values):
    return [v for v, value in zip(clause, values, strict=True) if value > max(values) - 1e-9]


class Properties(Reading):
    """Counts belong to a variable with its present value; a prime means the other value."""

    def __init__(self, search, values):
        super().__init__(search, values)
        self.counts = Counter()
        self.false_count = len(search.false)

    def after(self, variable):
        s = self.search
        left = (variable, not s.value[variable])
        gain, self.false_count = self.false_count - len(s.false), len(s.false)
        self.counts["flips", *left] += 1
        self.counts["goodFlips", *left] += gain > 0
        self.counts["badFlips", *left] += gain < 0

    def property(self, name, v, dice):
        s = self.search
        if "/" in name:
            return ratio(*(self.property(part, v, dice) for part in name.split("/")))
        direct = {
            "score": lambda: s.score[v],
            "make": lambda: s.make[v],
            "break": lambda: s.breaks[v],
            "relMake": lambda: ratio(s.make[v], s.occurrences(v, true=False)),
            "relBreak": lambda: ratio(s.breaks[v], s.occurrences(v, true=True)),
            "age": lambda: s.age(v),
            "age'": lambda: s.age(v, back=2),
            "rand": lambda: random_unit(dice.key, nth_salt(*dice.others["rand"], v)),
        }
        if name in direct:
            return direct[name]()
        return self.counts[name.rstrip("'"), v, s.value[v] != name.endswith("'")]

    def term(self, name, clause, dice, power, how=1, inversion=0):
        xs = [self.property(name, v, dice) for v in clause]
        if name == "score":
            xs = [x - min(xs) for x in xs]
        return [x**power for x in normalised(xs, how, inversion)]


class Vw2Ve(Properties):
    coins = ("wp",)

    def choose(self, dice):
        clause = self.search.members(dice.clause())
        if freebies := [v for v in clause if self.search.breaks[v] == 0]:
            return freebies
        if dice.coin("wp", self.values["wp"]):
            return clause
        return highest(clause, self.merits(clause, dice))

    def merits(self, clause, dice):
        """Equation 3, which is minimised."""
        breaks = self.term("break", clause, dice, 1)
        flips = self.term("flips", clause, dice, self.values["a"])
        return [-(b + self.values["c"] * f) for b, f in zip(breaks, flips, strict=True)]


class WalksatVe(Vw2Ve):
    def merits(self, clause, dice):
        """Equation 4."""
        given, terms = self.values, []
        for i, name in enumerate(GREEDY[1:], start=1):
            shape = given[f"a{i}"], given[f"norm{i}"], given.get(f"invert{i}", 0)
            terms.append([given[f"c{i}"] * x for x in self.term(name, clause, dice, *shape)])
        return [sum(parts) for parts in zip(*terms, strict=True)]


class VeSampler(Properties):
    def __init__(self, search, values):
        super().__init__(search, values)
        self.live = [i for i in range(1, 7) if values[f"w{i}"]] or [1]
        self.coins = self.live[:-1]

    def sub_controller(self, dice):
        for i in self.coins:
            rest = sum(self.values[f"w{j}"] for j in range(i, 7))
            if dice.coin(i, self.values[f"w{i}"] / rest):
                return i
        return self.live[-1]

    def false_clause(self, kind, dice):
        if kind == 1:
            return dice.clause()
        if kind == 2:
            return min(dice.false, key=self.search.false_since.get)
        return max(dice.false, key=self.search.times_false.get)

    def part(self, key, names, clause, dice):
        given = self.values
        name = names[int(given[key]) - 1]
        inversion = 0 if name in ("score", "make", "relMake") else given[f"{key}_invert"]
        return self.term(name, clause, dice, given[f"{key}_power"], given[f"{key}_norm"], inversion)

    def choose(self, dice):
        s, i = self.search, self.sub_controller(dice)
        clause = s.members(self.false_clause(self.values[f"filter{i}"], dice))
        if i == 1:
            merits = [s.breaks[v] == 0 for v in clause]
        else:
            factor = self.values[f"{'s' if len(clause) < 3 else 'l' if clause[3:] else 'm'}{i}"]
            first = self.part(f"p{i}", GREEDY, clause, dice)
            second = self.part(f"q{i}", GREEDY if i == 2 else DIVERSE, clause, dice)
            merits = [p + factor * q for p, q in zip(first, second, strict=True)]  # (5)
        for v in clause:
            self.counts["flitCount", v, s.value[v]] += 1
            self.counts["relFlitCount", v, s.value[v]] += 1 / len(clause)
        return highest(clause, merits)
