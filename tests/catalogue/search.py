"""A search as the papers describe it, with every score counted from scratch."""

from collections import Counter, defaultdict


class Noise:
    """Hoos's adaptive noise. Its first point of reference is the end of the first step."""

    def __init__(self, phi, theta):
        self.phi, self.theta = phi, theta
        self.value, self.step, self.false = 0, 0, float("inf")

    def raised(self):
        return self.value + (1 - self.value) * self.phi

    def lowered(self):
        return self.value - self.value * self.phi / 2

    def adapt(self, search):
        if search.step - self.step > self.theta * len(search.clauses):
            self.value = self.raised()
        elif len(search.false) < self.false:
            self.value = self.lowered()
        else:
            return
        self.step, self.false = search.step, len(search.false)


class PercentNoise(Noise):
    """gNovelty+'s, in integer arithmetic."""

    def __init__(self, phi, theta, search):
        super().__init__(phi, theta)
        self.false = len(search.false)

    def raised(self):
        return (round(100 * self.value) + (100 - round(100 * self.value)) // self.divisor) / 100

    def lowered(self):
        return (round(100 * self.value) - round(100 * self.value) // self.divisor // 2) / 100

    @property
    def divisor(self):
        return round(1 / self.phi)


class Search:
    """Variables count from 1, and clauses are known by their index."""

    def __init__(self, clauses, values):
        self.clauses = clauses
        self.value = dict(enumerate(map(bool, values), start=1))
        self.variables = list(self.value)
        self.holders = {v: [] for v in self.variables}
        for c in range(len(clauses)):
            for v in self.members(c):
                self.holders[v].append(c)
        self.neighbours = {
            v: {u for c in self.holders[v] for u in self.members(c)} - {v} for v in self.variables
        }
        self.step = 0
        self.weight = [1] * len(clauses)
        self.flips = []
        self.flipped_at = defaultdict(list)
        self.conf_times = dict.fromkeys(self.variables, 1)
        self.conf_changed = dict.fromkeys(self.variables, True)
        self.satisfier = {}
        self._recount()
        self.false_since = dict.fromkeys(self.false, 0)
        self.times_false = Counter(self.false)
        self.promising = {v for v in self.variables if self.score[v] > 0}
        self.pen_promising = set(self.promising)
        self.queue = set(self.promising)
        self.marked = set(self.promising)

    def members(self, clause):
        return [abs(literal) for literal in self.clauses[clause]]

    def true_members(self, clause):
        return [abs(x) for x in self.clauses[clause] if self.value[abs(x)] == (x > 0)]

    def _recount(self):
        self.make, self.breaks, self.pen_make, self.pen_break = (Counter() for _ in range(4))
        self.false = []
        true_literals = {v if value else -v for v, value in self.value.items()}
        for c, weight in enumerate(self.weight):
            true = true_literals.intersection(self.clauses[c])
            if not true:
                self.false.append(c)
                for v in self.members(c):
                    self.make[v] += 1
                    self.pen_make[v] += weight
            elif len(true) == 1:
                v = abs(true.pop())
                self.breaks[v] += 1
                self.pen_break[v] += weight
        self.score = {v: self.make[v] - self.breaks[v] for v in self.variables}
        self.pen_score = {v: self.pen_make[v] - self.pen_break[v] for v in self.variables}

    def age(self, variable, back=1):
        return self.step - ([0] * back + self.flipped_at[variable])[-back]

    def flip_count(self, variable):
        return len(self.flipped_at[variable])

    def occurrences(self, variable, *, true):
        return sum((variable in self.true_members(c)) == true for c in self.holders[variable])

    def lookahead(self, variable, *, weighted):
        def scores():
            return self.pen_score if weighted else self.score

        now, promising = scores(), self.pen_promising if weighted else self.promising
        self._toggle(variable)
        after = scores()
        self._toggle(variable)
        others = [v for v in self.variables if v != variable and (v in promising or now[v] <= 0)]
        return now[variable] + max([0, *(after[v] for v in others)])

    def _toggle(self, variable):
        self.value[variable] = not self.value[variable]
        self._recount()

    def reweigh(self, rule):
        """Give each clause the weight `rule(weight, is_false)`."""
        before = self.pen_score
        self.weight = [rule(w, c in self.false) for c, w in enumerate(self.weight)]
        self._recount()
        for v in self.variables:
            is_recent = self.flipped_at[v][-1:] == [self.step - 1]
            if before[v] <= 0 < self.pen_score[v] and not is_recent:
                self.pen_promising.add(v)
            if self.pen_score[v] > max(before[v], 0) and v not in self.marked and not is_recent:
                self.queue.add(v)
                self.marked.add(v)
        self._drop_stale()

    def raise_false(self):
        self.reweigh(lambda weight, is_false: weight + is_false)

    def smooth(self):
        self.reweigh(lambda weight, is_false: max(weight - 1, 1))

    def _drop_stale(self):
        self.promising = {v for v in self.promising if self.score[v] > 0}
        self.pen_promising = {v for v in self.pen_promising if self.pen_score[v] > 0}
        stale = {v for v in self.queue if self.pen_score[v] <= 0}
        self.queue -= stale
        self.marked -= stale

    def flip(self, variable):
        was_false, score, pen_score = set(self.false), self.score, self.pen_score
        self._toggle(variable)
        self.flips.append(variable)
        self.flipped_at[variable].append(self.step)
        for c in was_false ^ set(self.false):
            for v in self.members(c):
                self.conf_times[v] += 1
            if c in was_false:
                self.satisfier[c] = variable
            else:
                self.false_since[c] = self.step
                self.times_false[c] += 1
        self.conf_times[variable], self.conf_changed[variable] = 0, False
        for v in self.neighbours[variable]:
            self.conf_changed[v] = True
            if score[v] <= 0 < self.score[v]:
                self.promising.add(v)
            if pen_score[v] > 0:
                self.marked.add(v)
            elif self.pen_score[v] > 0:
                self.pen_promising.add(v)
                self.queue.add(v)
                self.marked.add(v)
            else:
                self.marked.discard(v)
        self._drop_stale()


def leaders(candidates, key):
    """All candidates with the highest key."""
    keys = {v: key(v) for v in candidates}
    highest = max(keys.values(), default=None)
    return [v for v in keys if keys[v] == highest]


def ranked(search, candidates, key):
    """Best and second best, with ties to the oldest and then the first; 0 for none."""
    return [*sorted(candidates, key=lambda v: (key(v), search.age(v)), reverse=True), 0, 0][:2]


def youngest(search, candidates):
    return min(candidates, key=search.age, default=0)


def novelty(search, candidates, key, avoids):
    best, second = ranked(search, candidates, key)
    return [second if avoids and best == youngest(search, candidates) else best]


def outsiders(search, candidates, key):
    return [v for v in candidates if v not in ranked(search, candidates, key)] or candidates
