"""Lowering linked kernel code to LLVM IR, for numba to optimise, cache and call.

numba accepts the same source as it is (exports rely on that), but its bytecode analysis and type
inference take most of its compile time, and the subset needs neither.
"""

import ast
from typing import Any

from llvmlite import ir

from evaluators.codegen.kinds import (
    MATH,
    OUTLINED,
    Kinds,
    constant_step,
    functions_of,
    signature,
    wider,
)

Value = Any
BIT, I32, I64, DOUBLE = ir.IntType(1), ir.IntType(32), ir.IntType(64), ir.DoubleType()
ELEMENTS = {
    "Int8s": ir.IntType(8),
    "Int16s": ir.IntType(16),
    "Int32s": I32,
    "Int64s": I64,
    "Floats": DOUBLE,
}
TYPES = {"bool": BIT, "int": I64, "float": DOUBLE, "None": ir.VoidType()} | {
    kind: element.as_pointer() for kind, element in ELEMENTS.items()
}
_FLOAT_OPS = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_CHECKED_OPS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul"}
_INTEGER_OPS = {
    ast.FloorDiv: "udiv",
    ast.Mod: "urem",
    ast.LShift: "shl",
    ast.RShift: "ashr",
    ast.BitAnd: "and_",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
}
_WRAPPING_OPS = {"wrap_add": "add", "wrap_mul": "mul", "shift_right": "lshr"}
_TESTS = {ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}


def call_with_table(builder: Any, source: ast.Module, table: Value) -> Value:
    """Define the module's functions and call the last, one 64-bit table entry an argument."""
    definitions = functions_of(source)
    signatures = {node.name: signature(node) for node in definitions}
    functions: dict[str, Any] = {}
    for node in definitions:
        kinds = signatures[node.name]
        shape = ir.FunctionType(TYPES[kinds.result], [TYPES[k] for k in kinds.parameters.values()])
        function = functions[node.name] = ir.Function(builder.module, shape, f"kernel.{node.name}")
        function.linkage = "internal"
        if node.name.startswith(OUTLINED) or node is definitions[-1]:
            function.attributes.add("noinline")
            for parameter in function.args:
                if isinstance(parameter.type, ir.PointerType):
                    parameter.add_attribute("noalias")
        _Function(function, Kinds(node, signatures), functions).define(node)
    entry = functions[definitions[-1].name]
    arguments = []
    for index, parameter in enumerate(entry.args):
        word = builder.load(builder.gep(table, [I64(index)]))
        if isinstance(parameter.type, ir.PointerType):
            word = builder.inttoptr(word, parameter.type)
        elif parameter.type == DOUBLE:
            word = builder.bitcast(word, DOUBLE)
        elif parameter.type == BIT:
            word = builder.trunc(word, BIT)
        arguments.append(word)
    result = builder.call(entry, arguments)
    return result if result.type == I64 else I64(0)


def _is_bulk(node: ast.For) -> bool:
    """Whether the loop only streams through arrays. Vectorising any other loop costs time."""
    index = ast.unparse(node.target)
    return all(isinstance(s, ast.Assign | ast.AugAssign) for s in node.body) and all(
        isinstance(part.slice, ast.Name) and part.slice.id == index
        for statement in node.body
        for part in ast.walk(statement)
        if isinstance(part, ast.Subscript)
    )


def _may_trap(node: ast.expr) -> bool:
    return any(
        isinstance(part, ast.Subscript | ast.Call | ast.FloorDiv | ast.Mod)
        for part in ast.walk(node)
    )


class _Function:
    def __init__(self, function: Any, kinds: Kinds, functions: dict[str, Any]) -> None:
        self.function = function
        self.module = function.module
        self.kinds = kinds
        self.functions = functions
        self.builder = ir.IRBuilder(function.append_basic_block())
        self.slots = {name: self.builder.alloca(TYPES[k]) for name, k in kinds.variables.items()}
        self.loops: list[tuple[Any, Any]] = []

    def define(self, node: ast.FunctionDef) -> None:
        for name, argument in zip(self.slots, self.function.args, strict=False):
            self.builder.store(argument, self.slots[name])
        self.block(node.body)
        if self.builder.block.is_terminated:
            return
        if self.kinds.signatures[node.name].result == "None":
            self.builder.ret_void()
        else:
            self.builder.unreachable()

    def new_blocks(self, count: int) -> list[Any]:
        return [self.function.append_basic_block() for _ in range(count)]

    def fill(self, block: Any, statements: list[ast.stmt], following: Any) -> None:
        self.builder.position_at_end(block)
        self.block(statements)
        if not self.builder.block.is_terminated:
            self.builder.branch(following)

    def block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            if not self.builder.block.is_terminated:
                self.statement(statement)

    def statement(self, node: ast.stmt) -> None:
        builder = self.builder
        match node:
            case ast.Assign([target], value):
                self.store(target, value)
            case ast.AugAssign(target, op, value):
                self.store(target, ast.BinOp(target, op, value))
            case ast.If(test, body, orelse):
                taken, other, done = self.new_blocks(3)
                builder.cbranch(self.value(test, "bool"), taken, other)
                self.fill(taken, body, done)
                self.fill(other, orelse, done)
                builder.position_at_end(done)
            case ast.Match(subject, cases):
                impossible, done = self.new_blocks(2)
                switch = builder.switch(self.value(subject, "int"), impossible)
                for case in cases:
                    (arm,) = self.new_blocks(1)
                    switch.add_case(I64(int(ast.unparse(case.pattern))), arm)
                    self.fill(arm, case.body, done)
                builder.position_at_end(impossible)
                builder.unreachable()
                builder.position_at_end(done)
            case ast.While(test, body):
                head, inside, latch, done = self.new_blocks(4)
                builder.branch(head)
                builder.position_at_end(head)
                builder.cbranch(self.value(test, "bool"), inside, done)
                self.loop_body(inside, body, latch, done)
                self.keep_rolled(builder.branch(head))
                builder.position_at_end(done)
            case ast.For(ast.Name(index), ast.Call(_, bounds)):
                self.counted_loop(node, self.slots[index], bounds)
            case ast.Break():
                builder.branch(self.loops[-1][1])
            case ast.Continue():
                builder.branch(self.loops[-1][0])
            case ast.Return(None):
                builder.ret_void()
            case ast.Return(ast.expr() as value):
                builder.ret(self.value(value, self.kinds.signatures[self.kinds.title].result))
            case ast.Expr(ast.Call() as call):
                self.natural(call)

    def loop_body(self, inside: Any, body: list[ast.stmt], latch: Any, done: Any) -> None:
        self.loops.append((latch, done))
        self.fill(inside, body, latch)
        self.loops.pop()
        self.builder.position_at_end(latch)

    def counted_loop(self, node: ast.For, slot: Value, bounds: list[ast.expr]) -> None:
        builder = self.builder
        first = self.value(bounds[0], "int") if len(bounds) > 1 else I64(0)
        stop = self.value(bounds[min(1, len(bounds) - 1)], "int")
        step = constant_step(bounds)
        head, inside, latch, done = self.new_blocks(4)
        before = builder.block
        builder.branch(head)
        builder.position_at_end(head)
        index = builder.phi(I64)
        index.add_incoming(first, before)
        builder.cbranch(builder.icmp_signed("<" if step > 0 else ">", index, stop), inside, done)
        builder.position_at_end(inside)
        builder.store(index, slot)
        self.loop_body(inside, node.body, latch, done)
        index.add_incoming(builder.add(index, I64(step), flags=["nsw"]), latch)
        back = builder.branch(head)
        if not _is_bulk(node):
            self.keep_rolled(back)
        builder.position_at_end(done)

    def keep_rolled(self, branch: Any) -> None:
        """Most loops run a few times, so unrolling by an unknown count only adds branches."""
        module = self.module
        hints = [
            module.add_metadata(["llvm.loop.unroll.runtime.disable"]),
            module.add_metadata(["llvm.loop.isvectorized", I32(1)]),
        ]
        loop = ir.MDValue(module, hints, name=str(len(module.metadata)))
        loop.operands = (loop, *hints)
        branch.set_metadata("llvm.loop", loop)

    def address(self, node: ast.Subscript) -> Value:
        index = self.value(node.slice, "int")
        return self.builder.gep(self.natural(node.value), [index], inbounds=True)

    def opaque(self, count: Value) -> Value:
        """A chain of `count += test` is an add-with-carry each, unless LLVM rearranges it."""
        result = self.builder.asm(ir.FunctionType(I64, [I64]), "", "=r,0", [count], False)
        result.attributes.add("readnone")
        result.attributes.add("nounwind")
        return result

    def store(self, target: ast.expr, source: ast.expr) -> None:
        value = self.value(source, self.kinds.of(target))
        match target, source:
            case ast.Name(), ast.BinOp(_, ast.Add(), ast.Compare()) if value.type == I64:
                value = self.opaque(value)
        if isinstance(target, ast.Subscript):
            element = ELEMENTS[self.kinds.of(target.value)]
            if element not in (DOUBLE, I64):
                value = self.builder.trunc(value, element)
            self.builder.store(value, self.address(target))
        else:
            self.builder.store(value, self.slots[ast.unparse(target)])

    def value(self, node: ast.expr, kind: str) -> Value:
        value, builder = self.natural(node), self.builder
        match self.kinds.of(node), kind:
            case "bool", "int":
                return builder.zext(value, I64)
            case "bool", "float":
                return builder.uitofp(value, DOUBLE)
            case "int", "float":
                return builder.sitofp(value, DOUBLE)
            case "float", "int":
                return builder.fptosi(value, I64)
            case "int", "bool":
                return builder.icmp_signed("!=", value, I64(0))
            case "float", "bool":
                return builder.fcmp_unordered("!=", value, DOUBLE(0))
        return value

    def natural(self, node: ast.expr) -> Value:
        builder, kind = self.builder, self.kinds.of(node)
        match node:
            case ast.Constant(value):
                return TYPES[kind](value)
            case ast.Name(name):
                return builder.load(self.slots[name])
            case ast.Subscript():
                loaded = builder.load(self.address(node))
                return loaded if loaded.type in (DOUBLE, I64) else builder.sext(loaded, I64)
            case ast.BinOp(left, op, right):
                operands = self.value(left, kind), self.value(right, kind)
                if kind == "float":
                    return getattr(builder, _FLOAT_OPS[type(op)])(*operands)
                if type(op) in _CHECKED_OPS:
                    return getattr(builder, _CHECKED_OPS[type(op)])(*operands, flags=["nsw"])
                return getattr(builder, _INTEGER_OPS[type(op)])(*operands)
            case ast.UnaryOp(ast.USub(), operand):
                return (builder.fneg if kind == "float" else builder.neg)(self.value(operand, kind))
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.value(operand, kind)
            case ast.UnaryOp(_, operand):
                return builder.not_(self.value(operand, kind))
            case ast.Compare(left, [op], [right]):
                common = wider("int", self.kinds.of(left), self.kinds.of(right))
                operands = self.value(left, common), self.value(right, common)
                return self.compare(_TESTS[type(op)], *operands)
            case ast.BoolOp(op, [first, *others]):
                rest = ast.BoolOp(op, others) if len(others) > 1 else others[0]
                if isinstance(op, ast.And):
                    return self.choice(first, rest, ast.Constant(False), kind)
                return self.choice(first, ast.Constant(True), rest, kind)
            case ast.IfExp(test, body, orelse):
                return self.choice(test, body, orelse, kind)
            case ast.Call(ast.Name(name), arguments):
                return self.call(name, arguments, kind)
        raise AssertionError(ast.dump(node))

    def compare(self, test: str, left: Value, right: Value) -> Value:
        if left.type != DOUBLE:
            return self.builder.icmp_signed(test, left, right)
        compare = self.builder.fcmp_unordered if test == "!=" else self.builder.fcmp_ordered
        return compare(test, left, right)

    def select(self, test: Value, taken: Value, other: Value) -> Value:
        result = self.builder.select(test, taken, other)
        # Without this, the x86 back end turns selects in loops back into branches.
        result.set_metadata("unpredictable", self.module.add_metadata([]))
        return result

    def choice(self, test: ast.expr, body: ast.expr, orelse: ast.expr, kind: str) -> Value:
        builder, decided = self.builder, self.value(test, "bool")
        if not _may_trap(body) and not _may_trap(orelse):
            return self.select(decided, self.value(body, kind), self.value(orelse, kind))
        taken, other, done = self.new_blocks(3)
        builder.cbranch(decided, taken, other)
        arrivals = []
        for block, node in ((taken, body), (other, orelse)):
            builder.position_at_end(block)
            arrivals.append((self.value(node, kind), builder.block))
            builder.branch(done)
        builder.position_at_end(done)
        result = builder.phi(TYPES[kind])
        for value, block in arrivals:
            result.add_incoming(value, block)
        return result

    def intrinsic(self, name: str, result: Any, arguments: list[Value]) -> Value:
        shape = ir.FunctionType(result, [argument.type for argument in arguments])
        function = self.module.globals.get(name) or ir.Function(self.module, shape, name)
        return self.builder.call(function, arguments)

    def call(self, name: str, arguments: list[ast.expr], kind: str) -> Value:
        builder = self.builder
        if name in self.functions:
            wanted = self.kinds.signatures[name].parameters.values()
            return builder.call(self.functions[name], list(map(self.value, arguments, wanted)))
        if name == "prefetch":
            place = builder.gep(self.natural(arguments[0]), [self.value(arguments[1], "int")])
            place = builder.bitcast(place, TYPES["Int8s"])
            return self.intrinsic("llvm.prefetch.p0", ir.VoidType(), [place, *map(I32, (0, 3, 1))])
        values = [self.value(argument, kind) for argument in arguments]
        if name in MATH:
            return self.intrinsic(f"llvm.{name}.f64", DOUBLE, values)
        if name in _WRAPPING_OPS:
            return getattr(builder, _WRAPPING_OPS[name])(*values)
        if name in ("min", "max"):
            # As in Python: the first, unless the second is strictly beyond it.
            beyond = self.compare("<" if name == "min" else ">", values[1], values[0])
            return self.select(beyond, values[1], values[0])
        if name == "trailing_zeros":
            return self.intrinsic("llvm.cttz.i64", I64, [values[0], BIT(1)])
        if name == "abs" and kind == "float":
            return self.intrinsic("llvm.fabs.f64", DOUBLE, values)
        if name == "abs":
            return self.intrinsic("llvm.abs.i64", I64, [values[0], BIT(0)])
        return values[0]
