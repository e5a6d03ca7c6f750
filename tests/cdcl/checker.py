"""A slow, strict checker of DRAT proofs whose lemmas follow by unit propagation.

It imports nothing from the project. Deleting a clause that is not there is an error, and a deleted
clause is gone even if it implied a unit.
"""

from collections import Counter, defaultdict


class BadProof(Exception):
    pass


class _Clauses:
    def __init__(self):
        self.copies = Counter()
        self.holding = defaultdict(set)
        self.short = set()

    def add(self, clause):
        self.copies[clause] += 1
        for literal in clause:
            self.holding[literal].add(clause)
        if len(clause) < 2:
            self.short.add(clause)

    def delete(self, clause):
        if not self.copies[clause]:
            raise BadProof(f"{sorted(clause)} is deleted but not there")
        self.copies[clause] -= 1
        if not self.copies[clause]:
            self.short.discard(clause)
            for literal in clause:
                self.holding[literal].remove(clause)

    def imply(self, lemma):
        false = set(lemma)
        waiting = [self.short, *(self.holding[literal] for literal in lemma)]
        while waiting:
            for clause in waiting.pop():
                rest = clause - false
                if not rest:
                    return True
                if len(rest) == 1 and (opposite := -min(rest)) not in false:
                    false.add(opposite)
                    waiting.append(self.holding[opposite])
        return False


def check_refutation(clauses, proof):
    """Returns the numbers of lemmas and of deletions."""
    known, lemmas, deletions = _Clauses(), 0, 0
    for clause in clauses:
        known.add(frozenset(clause))
    for line in proof.splitlines():
        *literals, end = map(int, line.removeprefix("d ").split())
        if end != 0 or 0 in literals:
            raise BadProof(f"'{line}' is not one clause")
        if line.startswith("d "):
            known.delete(frozenset(literals))
            deletions += 1
        elif not known.imply(literals):
            raise BadProof(f"'{line}' does not follow")
        elif not literals:
            return lemmas, deletions
        else:
            known.add(frozenset(literals))
            lemmas += 1
    raise BadProof("there is no empty clause")
