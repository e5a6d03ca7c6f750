"""Procedure SATenstein-LS and its tables, read naively.

VW2's random schedule and RSAPS's rate are left to the reference run lengths.
"""

from collections import Counter
from types import SimpleNamespace

from tests.catalogue.following import Reading
from tests.catalogue.search import Noise, PercentNoise, leaders, outsiders, ranked, youngest

WALKING, AGEING, STRAYING = {2, 6, 11, 15}, {3, 12}, {4, 13}


class Satenstein(Reading):
    def __init__(self, search, values):
        super().__init__(search, values)
        o = self.options = SimpleNamespace(**values)
        self.in_percent = o.usePromisingList and o.adaptiveNoiseScheme == 1
        shape = 1 / o.phi, 1 / o.theta
        self.noise = PercentNoise(*shape, search) if self.in_percent else Noise(*shape)
        self.list_noise = Noise(1 / o.promPhi, 1 / o.promTheta)
        self.vw_weight = Counter()
        self.increases = 0
        walks = o.usePromisingList or o.singleClauseAsNeighbor
        penalises = o.useClausePenalty
        present = {
            "diversify": o.performSearchDiversification,
            "list walk": o.usePromisingList and o.selectPromVariable >= 8,
            "list noise": o.usePromisingList and o.selectPromVariable >= 7,
            "flat or walk": not walks and penalises,
            "smooth": penalises and (walks or o.smoothingScheme == 1),
            "walk": walks and o.heuristic in WALKING | AGEING | STRAYING,
            "noise": walks and not (o.heuristic == 9 and o.performTabuSearch),
        }
        self.coins = [name for name in present if present[name]]

    def gain(self, variable):
        return self.search.pen_score[variable]

    def loss(self, variable):
        return self.search.pen_break[variable]

    def vw_score(self, variable):
        return -round(self.loss(variable) + self.options.c * self.vw_weight[variable], 10)

    def vw1_score(self, variable):
        return -self.loss(variable), -self.search.flip_count(variable)

    def allowed(self, candidates):
        s, o = self.search, self.options
        tenure = o.tabuLength * o.performTabuSearch
        return [v for v in candidates if not s.flip_count(v) or s.age(v) > tenure]

    def tie_breaking(self, candidates):
        s = self.search
        keys = (lambda v: 0, s.age, lambda v: -s.flip_count(v), self.vw_score)
        return leaders(candidates, keys[int(self.options.tieBreaking) - 1])

    def select_clause(self, dice):
        self.drew = True
        if self.options.useClausePenalty and self.options.selectClause == 2:
            return dice.weighted_clause(self.search.weight)
        return dice.clause()

    def choose(self, dice):
        s, o = self.search, self.options
        self.drew = False
        if o.performSearchDiversification:
            strategy = int(o.searchDiversificationStrategy) - 1
            if dice.coin("diversify", (o.rwp, o.rdp, o.rfp, o.rfp)[strategy]):
                keys = (
                    lambda v: 0,
                    s.age,
                    lambda v: -s.flip_count(v),
                    lambda v: -self.vw_weight[v],
                )
                return leaders(s.members(self.select_clause(dice)), keys[strategy])
        if o.usePromisingList:
            listed = s.queue if o.updateSchemePromList == 3 else s.pen_promising
            if listed := self.allowed(listed):
                return self.from_list(listed, dice)
        elif not o.singleClauseAsNeighbor:
            return self.dynamic(dice)
        is_three_sat = all(len(clause) == 3 for clause in s.clauses)
        if o.useClausePenalty and (o.smoothingScheme == 2 or is_three_sat):
            s.raise_false()
            if dice.coin("smooth", o.ps if o.smoothingScheme == 2 else 0.4):
                s.smooth()
        return self.heuristic(self.select_clause(dice), dice)

    def after(self, variable):
        s, smoothing = self.search, self.options.s
        if variable:
            old = self.vw_weight[variable]
            self.vw_weight[variable] = (1 - smoothing) * (old + 1) + smoothing * s.step
        self.list_noise.adapt(s)
        if self.drew or not self.in_percent:
            self.noise.adapt(s)

    def novelty(self, candidates, avoids, *, looks_ahead):
        s = self.search
        best, second = ranked(s, candidates, self.gain)
        is_youngest = best == youngest(s, candidates)
        if is_youngest and avoids:
            return [second]
        if looks_ahead and best and (is_youngest or (second and s.age(second) > s.age(best))):
            ahead = [v and s.lookahead(v, weighted=True) for v in (best, second)]
            return [second if ahead[1] >= ahead[0] else best]
        return [best]

    def from_list(self, listed, dice):
        """Table 1."""
        s, o = self.search, self.options
        rule = o.selectPromVariable
        simple = {
            1: lambda: self.tie_breaking([v for v in listed if not s.breaks[v]]) or listed,
            2: lambda: leaders(listed, lambda v: (self.gain(v), s.age(v))),
            3: lambda: leaders(listed, s.age),
            4: lambda: self.tie_breaking(leaders(listed, self.vw1_score)),
            5: lambda: self.tie_breaking(leaders(listed, self.vw_score)),
            6: lambda: listed,
        }
        if rule in simple:
            return simple[rule]()
        # Between variables that were never flipped, the order of the list decides.
        if len(listed) == 1 or sum(not s.flip_count(v) for v in listed) > 1:
            return listed
        noise = self.list_noise.value if o.adaptiveProm else o.promNovNoise
        rate = o.promDp if rule in (8, 10) else o.promWp
        rate = noise / 10 if o.adaptiveProm and o.adaptPromWalkProb else rate
        if rule > 7 and dice.coin("list walk", rate):
            special = {8: leaders(listed, s.age), 10: outsiders(s, listed, self.gain)}
            return special.get(rule, listed)
        return self.novelty(listed, dice.coin("list noise", noise), looks_ahead=rule == 11)

    def heuristic(self, clause, dice):
        """Table 3, and Sattime's rule."""
        s, o = self.search, self.options
        rule, members = o.heuristic, s.members(clause)
        allowed = self.allowed(members)
        if rule in (7, 8, 9):
            return self.walksat(members, allowed, dice)
        noise = self.noise.value if o.useAdaptiveMechanism else o.novNoise
        rate = o.wp if rule in WALKING else o.dp
        rate = noise / 10 if o.useAdaptiveMechanism and o.adaptWalkProb else rate
        if "walk" in self.coins and dice.coin("walk", rate):
            if rule in STRAYING:
                return outsiders(s, allowed, self.gain)
            return members if rule in WALKING else leaders(members, s.age)[:1]
        if rule == 5 and s.step % 100 == 0:
            return members
        best, second = ranked(s, allowed, self.gain)
        if rule in (14, 15):
            return [
                second if s.satisfier.get(clause) == best and dice.coin("noise", noise) else best
            ]
        if rule in (5, 6):
            gap = min(self.gain(best) - self.gain(second), 2) if second else 2
            low, high = (2 * noise, 2 * noise, 0), (2 * noise - 1, 1, 2 * noise - 1)
            noise = (low if noise < 0.5 else high)[gap]
        elif o.performAlternateNovelty and s.score.get(best) == 0:
            noise = 1
        return self.novelty(allowed, dice.coin("noise", noise), looks_ahead=rule >= 10)

    def walksat(self, members, allowed, dice):
        o = self.options
        if freebies := [v for v in members if not self.loss(v)]:
            return freebies
        noise = self.noise.value if o.useAdaptiveMechanism else o.wpWalk
        if "noise" in self.coins and dice.coin("noise", noise):
            return members
        keys = {7: self.vw1_score, 8: self.vw_score, 9: lambda v: -self.loss(v)}
        return leaders(allowed, keys[o.heuristic])

    def dynamic(self, dice):
        """Block B3."""
        s, o = self.search, self.options
        candidates = {v for c in s.false for v in s.members(c)}
        candidates = self.allowed(candidates) or candidates
        measure = (self.gain, s.pen_make.get, lambda v: -self.loss(v))[int(o.scoringMeasure) - 1]

        def pick(options):
            # Real weights are rounded, so nearly equal scores may or may not tie.
            if o.useClausePenalty and o.smoothingScheme == 1 and self.increases:
                return [v for v in options if measure(v) > max(map(measure, options)) - 1e-3]
            return self.tie_breaking(leaders(options, measure))

        if not o.useClausePenalty:
            return pick(candidates)
        threshold = -o.sapsthresh if o.smoothingScheme == 1 else 0
        if improving := [v for v in candidates if self.gain(v) > threshold]:
            return pick(improving)
        if o.smoothingScheme == 1:
            return s.variables if dice.coin("flat or walk", o.wp) else self.scale(dice)
        flat = [v for v in candidates if self.gain(v) == 0]
        if flat and dice.coin("flat or walk", o.pflat):
            return pick(flat)
        s.raise_false()
        self.increases += 1
        if self.increases % (o.maxinc + 1) == 0:
            s.smooth()
        return [0]

    def scale(self, dice):
        s, o = self.search, self.options
        self.increases += 1
        if dice.coin("smooth", o.ps):
            lift = (1 - o.rho) * sum(s.weight) / len(s.weight)
            s.reweigh(lambda weight, is_false: weight + lift)
        if max(s.weight[c] for c in s.false) > 1000:
            s.reweigh(lambda weight, is_false: weight / 1000)
        s.reweigh(lambda weight, is_false: weight * o.alpha if is_false else weight)
        return [0]
