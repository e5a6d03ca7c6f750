"""A kernel for one tree: its expressions in place, and only the state that it reads."""

from __future__ import annotations

import ast
from collections import Counter

from evaluators.cdcl.frame import Frame
from evaluators.cdcl.plan import Plan, cost_of, operations, state_bit
from evaluators.codegen import syntax as make
from evaluators.kernels.frame import Kernel
from primitives.cdcl.core import KEPT, QUESTIONS, phase
from primitives.code import comment
from primitives.state import State
from primitives.table import Type
from primitives.text.printer import one_line
from primitives.tree import Node

# Deeper expressions are broken up by temporaries.
_MAX_NESTING = 4
_MAX_COMMENT = 200


class _Generator(Frame):
    def __init__(self, plan: Plan, for_export: bool) -> None:
        super().__init__()
        self.plan = plan
        self.for_export = for_export

    def uses(self, state: State) -> ast.expr:
        kept = {state in each.states for each in self.plan.phases}
        return make.number(kept.pop()) if len(kept) == 1 else self.is_kept(state_bit(state))

    def answer(self, question: int, variable: ast.expr) -> tuple[list[ast.stmt], ast.expr]:
        result = make.name(self.fresh(f"{QUESTIONS[question]}_value"))
        answers = [each.answers[question] for each in self.plan.phases]
        return self._by_phase(question, answers, 0, variable, result), result

    def _by_phase(
        self, question: int, answers: list[Node], first: int, variable: ast.expr, result: ast.expr
    ) -> list[ast.stmt]:
        """Bisection keeps the nesting shallow however many phases there are."""
        if len(set(answers)) == 1:
            statements = self._evaluation(answers[0], variable, result)
            if self.for_export and question != KEPT:
                text = f"{QUESTIONS[question]}: {one_line(answers[0])}"
                statements.insert(0, comment(text[:_MAX_COMMENT]))
            return statements
        half = len(answers) // 2
        test = make.comparison(self.scalar(phase), ast.Lt(), make.number(first + half))
        early = self._by_phase(question, answers[:half], first, variable, result)
        late = self._by_phase(question, answers[half:], first + half, variable, result)
        return [ast.If(test, early, late)]

    def _evaluation(self, root: Node, variable: ast.expr, result: ast.expr) -> list[ast.stmt]:
        statements = self.spend(make.number(cost_of(root)))
        readers = Counter(arg for part in operations(root) for arg in part.args)
        values: dict[Node, ast.expr] = {}

        def operand(part: Node, wanted: Type) -> ast.expr:
            if part.is_constant:
                return make.element("constants", make.number(self.plan.constants[part]))
            return values[part] if part.type is wanted else make.call("float", values[part])

        for part in operations(root):
            pairs = zip(part.args, part.row.slots, strict=True)
            operands = [operand(arg, part.slot_type(slot)) for arg, slot in pairs]
            context = {"variable": variable, "slot": make.number(self.plan.knobs.get(part, 0))}
            before, value = self.operation(part.row, operands, context)
            statements += before
            if readers[part] > 1 or (part is not root and part.depth % _MAX_NESTING == 0):
                temporary = make.name(self.fresh("term"))
                statements.append(make.assign(temporary, value))
                value = temporary
            values[part] = value
        return [*statements, make.assign(result, operand(root, Type.NUMBER))]


def generate(plan: Plan, *, for_export: bool = False) -> Kernel:
    """An export quotes the expressions in comments. Other source is free of the constants."""
    return _Generator(plan, for_export).assemble({"constants": "Floats"})
