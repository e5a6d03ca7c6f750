"""The pseudocode of the algorithms that have no reference run lengths, read naively."""

from collections import Counter

from tests.catalogue.following import Reading
from tests.catalogue.search import (
    Noise,
    PercentNoise,
    leaders,
    novelty,
    outsiders,
    ranked,
    youngest,
)


class NoveltyPrime(Reading):
    coins = ("dp", "p")

    def choose(self, dice):
        s, clause = self.search, self.search.members(dice.clause())
        if dice.coin("dp", self.values["dp"]):
            return outsiders(s, clause, s.score.get)
        return novelty(s, clause, s.score.get, dice.coin("p", self.values["p"]))


class AdaptG2wsat0(Reading):
    coins = ("walk", "p")

    def __init__(self, search, values):
        super().__init__(search, values)
        self.noises = [Noise(values["phi"], values["theta"])]

    def choose(self, dice):
        s, p = self.search, self.noises[0].value
        if s.promising:
            return leaders(s.promising, s.age)
        return self.escape(dice.clause(), dice.coin("walk", p / 10), dice.coin("p", p))

    def escape(self, clause, walks, avoids):
        s, members = self.search, self.search.members(clause)
        if walks:
            return outsiders(s, members, s.score.get)
        return novelty(s, members, s.score.get, avoids)


class Sattime(AdaptG2wsat0):
    def escape(self, clause, walks, avoids):
        s, members = self.search, self.search.members(clause)
        if walks:
            return members
        best, second = ranked(s, members, s.score.get)
        return [second if avoids and best == s.satisfier.get(clause) else best]


class GNovelty(Reading):
    coins = ("wp", "sp", "p")

    def __init__(self, search, values):
        super().__init__(search, values)
        self.noise = PercentNoise(values["phi"], values["theta"], search)

    def merit(self, variable):
        return self.search.pen_score[variable]

    def choose(self, dice):
        s = self.search
        self.noises = [self.noise]
        if dice.coin("wp", self.values["wp"]):
            return s.members(dice.clause())
        if s.queue:
            self.noises = []
            return leaders(s.queue, lambda v: (self.merit(v), s.age(v)))
        return self.escape(dice, s.members(dice.clause()))

    def reweigh(self, dice):
        self.search.raise_false()
        if dice.coin("sp", self.values["sp"]):
            self.search.smooth()

    def escape(self, dice, clause):
        s = self.search
        if all(len(literals) == 3 for literals in s.clauses):
            self.reweigh(dice)
        is_flat = s.score[ranked(s, clause, self.merit)[0]] == 0
        return novelty(s, clause, self.merit, is_flat or dice.coin("p", self.noise.value))


class GNoveltyPcl(GNovelty):
    def __init__(self, search, values):
        super().__init__(search, values)
        self.stagnation = Counter()

    def merit(self, variable):
        return self.search.pen_score[variable], -self.stagnation[variable]

    def escape(self, dice, clause):
        self.stagnation.update(self.search.flips[-int(self.values["tenure"]) :])
        self.reweigh(dice)
        return novelty(self.search, clause, self.merit, dice.coin("p", self.noise.value))


class Pcf(Reading):
    """Algorithm 1. Without a tenure, the weights are variable weights."""

    coins = ("wp", "p", "sp")

    def __init__(self, search, values):
        super().__init__(search, values)
        self.noises = [Noise(values["phi"], values["theta"])]
        self.weights = Counter()

    def merit(self):
        s, alpha = self.search, self.values["alpha"]
        lowest = min(s.pen_score.values())
        highest = max(self.weights[v] for v in s.variables)
        scores = {v: s.pen_score[v] - lowest for v in s.variables}  # (6)
        rests = {v: highest - self.weights[v] for v in s.variables}  # (8), (9)

        def key(v):
            greed = scores[v] / (sum(scores.values()) or 1)  # (7)
            diversity = rests[v] / (sum(rests.values()) or 1)  # (10), (11)
            return (1 - alpha) * greed + alpha * diversity, -self.weights[v]  # (5)

        return key

    def choose(self, dice):
        s = self.search
        if dice.coin("wp", self.values["wp"]):
            return s.members(dice.clause())
        improving = [v for v in s.variables if s.pen_score[v] > 0]
        if promising := (s.queue if self.values["queued"] else improving):
            merit = self.merit()
            return leaders(promising, lambda v: (merit(v), s.age(v)))
        if "tenure" in self.values:
            self.weights.update(s.flips[-int(self.values["tenure"]) :])
        avoids = dice.coin("p", self.noises[0].value)
        chosen = novelty(s, s.members(dice.clause()), self.merit(), avoids)
        s.raise_false()
        if dice.coin("sp", self.values["sp"]):
            s.smooth()
        return chosen

    def after(self, variable):
        super().after(variable)
        if "tenure" not in self.values:
            self.weights[variable] += 1


class Frwcb(Reading):
    coins = ("p",)

    def choose(self, dice):
        s, clause = self.search, self.search.members(dice.clause())
        if decreasing := [v for v in clause if s.score[v] > 0 and s.conf_times[v] > 0]:
            clause = leaders(decreasing, s.score.get)
        elif dice.coin("p", self.values["p"]):
            clause = leaders(clause, lambda v: -s.breaks[v])
        return ranked(s, clause, s.conf_times.get)[:1]


class Ccanr(Reading):
    def mean(self):
        return sum(self.search.weight) // len(self.search.weight)

    def greedy(self):
        s = self.search
        changed = [v for v in s.variables if s.pen_score[v] > 0 and s.conf_changed[v]]
        aspiring = [v for v in s.variables if s.pen_score[v] > self.mean()]
        return leaders(changed or aspiring, lambda v: (s.pen_score[v], s.age(v)))

    def share(self):
        is_sparse = len(self.search.clauses) / len(self.search.variables) <= 15
        return self.values["q_sparse" if is_sparse else "q_dense"]

    def merit(self, variable):
        return self.search.pen_score[variable]

    def choose(self, dice):
        s, threshold, rho = self.search, self.values["threshold"], self.values["rho"]
        if greedy := self.greedy():
            return greedy
        s.raise_false()
        if self.mean() > threshold:
            base = int((threshold + 1) * self.share())
            s.reweigh(lambda weight, is_false: max(1, int(rho * weight) + base))
        return ranked(s, s.members(dice.clause()), self.merit)[:1]


class Swcca(Ccanr):
    def merit(self, variable):
        return self.search.age(variable)


class Swqcc(Ccanr):
    def greedy(self):
        s = self.search
        changed = [v for v in s.variables if s.pen_score[v] > 0 and s.conf_times[v] > 0]
        return leaders(changed, lambda v: (s.pen_score[v], s.conf_times[v], s.age(v)))

    def share(self):
        return 1 - self.values["rho"]

    def merit(self, variable):
        return self.search.conf_times[variable]


class Probsat(Reading):
    def choose(self, dice):
        s, given = self.search, self.values
        clause = s.members(dice.false[(s.step - 1) % len(dice.false)])
        longest = max(map(len, s.clauses))
        if longest <= 3:
            shares = [(given["eps"] + s.breaks[v]) ** -given["cb"] for v in clause]
        else:
            base = {4: 2.85, 5: 3.7, 6: 5.1}.get(longest, 5.4)
            shares = [base ** -s.breaks[v] for v in clause]
        return [clause[dice.in_proportion("sample", shares)]]


class Composite(Reading):
    """A heuristic in the manner of CLASS that uses each choice between variables."""

    TEXT = """
        let a = best(clause, score)
        let b = better(second(clause, score), best(clause2, make), -break)
        if_freebie(a, if_tabu(3, if_not_youngest(clause, a, b), older(b, oldest(clause2))))
    """

    def choose(self, dice):
        s = self.search
        clause, other = s.members(dice.clause()), s.members(dice.clause("clause2"))
        a, second = ranked(s, clause, s.score.get)
        maker, oldest = ranked(s, other, s.make.get)[0], max(other, key=s.age)
        b = maker if s.breaks[maker] < s.breaks[second] else second
        if s.breaks[a] == 0:
            return [a]
        first = b if a == youngest(s, clause) else a
        if s.flip_count(first) and s.age(first) <= 3:
            return [oldest if s.age(oldest) > s.age(b) else b]
        return [first]
