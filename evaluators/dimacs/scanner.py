"""The DIMACS tokeniser, as kernel code that the reader and the exports share.

A driver zeroes `STATE_SIZE` integers and calls `scan` on each chunk of the file, then once with
size 0. Before each call, `literals` needs room for `state[LENGTH] + size // 2 + SPARE` entries.
A result other than 0 is a key of `MESSAGES`: the fault is on line `state[LINE]`, at byte
`state[OFFSET]` of the chunk, and `state[FIRST]` and `state[SECOND]` fill the message's `{}` in
that order. After the last call the formula is
`literals[: state[LENGTH]]` over `state[VARIABLES]` variables.
"""

from evaluators.formula import MAX_LITERALS, MAX_VARIABLES
from primitives.subset import Int8s, Int32s, Int64s

STATE_SIZE = 15
SPARE = 2
LENGTH, VARIABLES, LINE, FIRST, SECOND, OFFSET = range(6)
_CLAUSES, _DECLARED, _HEADER_LINE, _LITERAL_LINE, _STAGE = range(6, 11)
_TOKEN, _VALUE, _SIGN, _LAST_BYTE = range(11, STATE_SIZE)

# What the file must supply next, and what kind of token is being read.
_PREAMBLE, _FORMAT, _VARIABLE_COUNT, _CLAUSE_COUNT, _HEADER_END, _BODY = range(6)
_BLANK, _NUMBER, _MINUS, _WORD, _COMMENT, _TRAILER = range(6)

_TAB, _LF, _CR, _SPACE, _END_OF_TEXT = b"\t\n\r \x1a"
_ZERO, _NINE, _DASH, _PERCENT = b"09-%"
_A, _C, _E, _H, _P, _X = b"acehpx"
_LOWER_CASE = 32
_CNF, _WCNF = int.from_bytes(b"cnf"), int.from_bytes(b"wcnf")
# The bytes of a UTF-8 byte-order mark, as signed values.
_MARK_1, _MARK_2, _MARK_3 = (byte - 256 for byte in b"\xef\xbb\xbf")
_LARGEST_PREFIX = 10**17

MESSAGES: dict[int, str] = {}


def _fault(message: str) -> int:
    MESSAGES[len(MESSAGES) + 1] = message
    return len(MESSAGES)


_TRUNCATED = "the file may be truncated or damaged (--relaxed reads it as it is)"
NO_HEADER = _fault("not DIMACS CNF: expected the header 'p cnf VARIABLES CLAUSES'")
NO_CONTENT = _fault("not DIMACS CNF: the file is empty, or holds only comments")
BAD_HEADER = _fault("the header must read 'p cnf VARIABLES CLAUSES'")
SECOND_HEADER = _fault("a second header; a file holds one formula")
WCNF = _fault("this is WCNF (weighted MaxSAT); only plain CNF is supported")
QDIMACS = _fault("this is QDIMACS (a quantified formula); only plain CNF is supported")
XOR_CLAUSE = _fault("this is an XOR clause; only plain CNF is supported")
NOT_A_LITERAL = _fault("not DIMACS CNF: expected a literal or the 0 that ends a clause")
HUGE_NUMBER = _fault("a number of more than 18 digits")
TOO_MANY_VARIABLES = _fault("{} variables are over the limit of {}")
TOO_MANY_CLAUSES = _fault("{} clauses are over the limit of {} literals and clauses together")
TOO_LONG = _fault("the formula is over the limit of {} literals and clauses together")
UNDECLARED = _fault("the header declares {} variables but variable {} occurs; " + _TRUNCATED)
WRONG_COUNT = _fault("the header declares {} clauses but the file has {}; " + _TRUNCATED)
UNFINISHED = _fault(
    "the last clause has no closing 0, and the header declares {} clauses but the file has {} "
    "whole ones; " + _TRUNCATED
)


def _refuse(state: Int64s, fault: int, first: int, second: int) -> int:
    state[FIRST] = first
    state[SECOND] = second
    return fault


def _header_field(state: Int64s, stage: int, token: int, value: int) -> int:
    if stage == _FORMAT and token == _WORD:
        if value == _WCNF:
            return WCNF
        return 0 if value == _CNF else BAD_HEADER
    if stage == _VARIABLE_COUNT and token == _NUMBER:
        if value > MAX_VARIABLES:
            return _refuse(state, TOO_MANY_VARIABLES, value, MAX_VARIABLES)
        state[VARIABLES] = value
        return 0
    if stage == _CLAUSE_COUNT and token == _NUMBER:
        if value > MAX_LITERALS:
            return _refuse(state, TOO_MANY_CLAUSES, value, MAX_LITERALS)
        state[_DECLARED] = value
        return 0
    return BAD_HEADER


def _stray_byte(stage: int) -> int:
    """The fault for a byte that belongs to no token here."""
    if stage == _PREAMBLE:
        return NO_HEADER
    return NOT_A_LITERAL if stage == _BODY else BAD_HEADER


def _line_prefix(letter: int, stage: int) -> int:
    """The fault for a line that starts with one letter, as in the relatives of CNF."""
    if letter == _H:
        return WCNF
    if stage == _PREAMBLE:
        return NO_HEADER
    if letter == _A or letter == _E:
        return QDIMACS
    if letter == _X:
        return XOR_CLAUSE
    return SECOND_HEADER if letter == _P else NOT_A_LITERAL


def _finish(state: Int64s, literals: Int32s, relaxed: bool) -> int:
    length = state[LENGTH]
    declared = state[_DECLARED]
    clauses = state[_CLAUSES]
    if state[_STAGE] != _BODY:
        state[LINE] = max(1, state[LINE] - 1)
        return NO_CONTENT
    if length > 0 and literals[length - 1] != 0:
        if not relaxed:
            state[LINE] = state[_LITERAL_LINE]
            return _refuse(state, UNFINISHED, declared, clauses)
        literals[length] = 0
        state[LENGTH] = length + 1
    elif clauses != declared and not relaxed:
        state[LINE] = state[_HEADER_LINE]
        return _refuse(state, WRONG_COUNT, declared, clauses)
    elif clauses == declared + 1 and length > 1 and literals[length - 2] == 0:
        # One 0 too many at the very end is an end mark, not a proof of unsatisfiability.
        state[LENGTH] = length - 1
    return 0


def scan(chunk: Int8s, size: int, state: Int64s, literals: Int32s, relaxed: bool) -> int:
    """Read `size` bytes of DIMACS, or the end of the file if `size` is 0."""
    length = state[LENGTH]
    stage = state[_STAGE]
    token = state[_TOKEN]
    value = state[_VALUE]
    sign = state[_SIGN]
    last_byte = state[_LAST_BYTE]
    line = max(1, state[LINE])
    fault = 0
    offset = 0
    while offset < max(1, size) and token != _TRAILER:
        byte = chunk[offset] if size > 0 else _LF
        if byte >= _ZERO and byte <= _NINE and token <= _MINUS:
            if stage == _PREAMBLE or value >= _LARGEST_PREFIX:
                fault = NO_HEADER if stage == _PREAMBLE else HUGE_NUMBER
                break
            value = 10 * value + byte - _ZERO
            token = _NUMBER
            last_byte = byte
            offset += 1
            continue

        letter = byte | _LOWER_CASE
        ends_line = byte == _LF or byte == _CR
        blank = byte == _SPACE or (byte >= _TAB and byte <= _CR)
        if token == _NUMBER and stage == _BODY:
            if not (blank or letter == _C or byte == _END_OF_TEXT) or (sign < 0 and value == 0):
                fault = NOT_A_LITERAL
            elif value > state[VARIABLES]:
                if not relaxed:
                    fault = _refuse(state, UNDECLARED, state[VARIABLES], value)
                elif value > MAX_VARIABLES:
                    fault = _refuse(state, TOO_MANY_VARIABLES, value, MAX_VARIABLES)
                state[VARIABLES] = value
            if length >= MAX_LITERALS:
                fault = _refuse(state, TOO_LONG, MAX_LITERALS, 0)
            literals[length] = -value if sign < 0 else value
            length += 1
            state[_CLAUSES] += int(value == 0)
            state[_LITERAL_LINE] = line
            token = _BLANK
        elif token == _MINUS:
            fault = NOT_A_LITERAL
        elif token == _WORD and not blank:
            # Only the format's name has more than one letter.
            if stage == _FORMAT and value < _WCNF and byte > 0:
                value = 256 * value + letter
            elif stage == _BODY and value == _X and byte >= _DASH and byte <= _NINE:
                fault = XOR_CLAUSE
            else:
                fault = _stray_byte(stage)
        elif token == _WORD or token == _NUMBER:
            if stage == _PREAMBLE and value == _P:
                state[_HEADER_LINE] = line
            elif stage == _PREAMBLE or stage == _BODY:
                fault = _line_prefix(value, stage)
            else:
                fault = _header_field(state, stage, token, value) if blank else BAD_HEADER
            stage += 1
            token = _BLANK
        if fault != 0:
            break

        if ends_line:
            if stage == _HEADER_END:
                stage = _BODY
            elif stage != _PREAMBLE and stage != _BODY:
                fault = BAD_HEADER
                break
            line += int(byte == _CR or last_byte != _CR)
            token = _BLANK
        if token == _BLANK:
            value = 0
            sign = 1
            marks_order = byte == _MARK_1 or byte == _MARK_2 or byte == _MARK_3
            if byte == _DASH and stage == _BODY:
                sign = -1
                token = _MINUS
            elif blank or (marks_order and stage == _PREAMBLE):
                token = _BLANK
            elif letter == _C and stage != _FORMAT:
                token = _COMMENT
            elif (byte == _PERCENT or byte == _END_OF_TEXT) and stage == _BODY:
                token = _TRAILER
            elif letter >= _A and letter <= _X and state[_LITERAL_LINE] != line:
                value = letter
                token = _WORD
            else:
                fault = _stray_byte(stage)
                break
        last_byte = byte
        offset += 1

    state[LENGTH] = length
    state[_STAGE] = stage
    state[_TOKEN] = token
    state[_VALUE] = value
    state[_SIGN] = sign
    state[_LAST_BYTE] = last_byte
    state[LINE] = line
    state[OFFSET] = offset
    if fault == 0 and size == 0:
        return _finish(state, literals, relaxed)
    return fault
