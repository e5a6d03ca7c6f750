"""Type inference for linked kernel code, shared by the LLVM and C translators."""

import ast
from dataclasses import dataclass

from primitives.errors import InputError
from primitives.subset import DTYPES

MATH = {"sqrt": 1, "exp": 1, "log": 1, "floor": 1, "pow": 2}
WRAPPING = ("wrap_add", "wrap_mul", "shift_right")
C_WORDS = """auto case char const default do double enum extern goto inline long register restrict
short signed sizeof static struct switch typedef union unsigned void volatile main fabs""".split()
# What the frames of exports define for kernel code, or keep beside its arrays.
EXPORT_WORDS = """pick pick_int pick_float min_int max_int abs_int min_float max_float min_of max_of
zeros sizes formula values options progress record slice_end began solved""".split()
RESERVED = frozenset(
    {*MATH, *WRAPPING, *C_WORDS, *EXPORT_WORDS, "prefetch", "trailing_zeros"}
    | {"int", "float", "bool", "abs", "min", "max", "range"}
)
# A function whose name starts so is never inlined, and no two of its arrays overlap.
OUTLINED = "outlined_"
_RANK = {"bool": 0, "int": 1, "float": 2}


@dataclass(frozen=True)
class Signature:
    parameters: dict[str, str]
    result: str


def signature(function: ast.FunctionDef) -> Signature:
    kinds = {a.arg: ast.unparse(a.annotation) for a in function.args.args if a.annotation}
    return Signature(kinds, ast.unparse(function.returns) if function.returns else "None")


def functions_of(module: ast.Module) -> list[ast.FunctionDef]:
    return [node for node in module.body if isinstance(node, ast.FunctionDef)]


def wider(*kinds: str) -> str:
    return max(kinds, key=_RANK.__getitem__)


def constant_step(bounds: list[ast.expr]) -> int:
    """The step of a `range`, which decides the direction of its test."""
    return int(ast.literal_eval(bounds[2])) if len(bounds) == 3 else 1


class Kinds:
    """The type of every variable and expression of one function."""

    def __init__(self, function: ast.FunctionDef, signatures: dict[str, Signature]) -> None:
        self.title = function.name
        self.signatures = signatures
        self.variables = dict(signatures[function.name].parameters)
        self.locals: dict[str, str] = {}
        self._known: dict[ast.expr, str] = {}
        self._scan(function.body)

    def _refuse(self, node: ast.AST, why: str) -> InputError:
        return InputError(f"in kernel code: `{ast.unparse(node)}` {why}")

    def _scan(self, block: list[ast.stmt]) -> None:
        for node in block:
            match node:
                case ast.Assign([target], value):
                    self._assigned(node, target, self.of(value))
                case ast.AugAssign(target, op, value):
                    self._assigned(node, target, self.of(ast.BinOp(target, op, value)))
                case ast.For(target, _, body):
                    self._assigned(target, target, "int")
                    self._scan(body)
                case ast.If(_, body, orelse) | ast.While(_, body, orelse):
                    self._scan(body + orelse)
                case ast.Match(_, cases):
                    self._scan([statement for case in cases for statement in case.body])

    def _assigned(self, node: ast.AST, target: ast.expr, kind: str) -> None:
        if isinstance(target, ast.Name) and target.id not in self.variables:
            self.variables[target.id] = self.locals[target.id] = kind
        held = self.of(target)
        if kind not in _RANK or held not in _RANK or _RANK[kind] > _RANK[held]:
            raise self._refuse(node, f"puts a value of type {kind} where {held} is held")

    def of(self, node: ast.expr) -> str:
        if node not in self._known:
            self._known[node] = self._infer(node)
        return self._known[node]

    def _infer(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(value):
                return type(value).__name__
            case ast.Name(name) if name in self.variables:
                return self.variables[name]
            case ast.Subscript(array, index) if self.of(array) in DTYPES:
                if self.of(index) == "float":
                    raise self._refuse(node, "has an index that is not an integer")
                return "float" if self.of(array) == "Floats" else "int"
            case ast.BinOp(_, ast.Div(), _):
                return "float"
            case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult(), right):
                return wider("int", self.of(left), self.of(right))
            case ast.BinOp(_, ast.Pow() | ast.MatMult(), _):
                raise self._refuse(node, "uses an operator that kernels lack; use math.pow")
            case ast.BinOp(left, op, right):
                kind = wider(self.of(left), self.of(right))
                if kind == "float":
                    raise self._refuse(node, "needs integers")
                return kind if isinstance(op, ast.BitAnd | ast.BitOr | ast.BitXor) else "int"
            case ast.Compare() | ast.BoolOp() | ast.UnaryOp(ast.Not()):
                return "bool"
            case ast.UnaryOp(_, operand):
                return wider("int", self.of(operand))
            case ast.IfExp(_, body, orelse):
                return wider(self.of(body), self.of(orelse))
            case ast.Call(ast.Name(name), arguments):
                return self._result(node, name, arguments)
        raise self._refuse(node, "has no value here")

    def _result(self, node: ast.expr, name: str, arguments: list[ast.expr]) -> str:
        if name in self.signatures and len(arguments) == len(self.signatures[name].parameters):
            return self.signatures[name].result
        match name, len(arguments):
            case ("int" | "float", 1):
                return name
            case ("abs", 1) | ("min" | "max", 2):
                return wider("int", *map(self.of, arguments))
            case ("trailing_zeros", 1):
                return "int"
            case ("prefetch", 2):
                return "None"
            case (_, 2) if name in WRAPPING:
                return "int"
            case (_, count) if MATH.get(name) == count:
                return "float"
        raise self._refuse(node, "is not a call that kernels can make")
