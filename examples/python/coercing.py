"""`coercing`: an untyped language that converts between numbers and booleans, as C and JavaScript do.

Annotations are ignored. Where a number is wanted, #t is 1 and #f is 0; where a boolean is wanted, 0 is #f and any
other number is #t. Nothing converts to or from a function or (). It needs Python 3.10 and nothing else:

    workbench compare examples/python --plugin 'python3 examples/python/coercing.py'
"""

import json
import operator
import re
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Node = dict[str, Any]
# A variable's cell is empty until its `letrec` has filled it.
Scope = dict[str, list["Value"]]

FORMS = {"literal", "variable", "primitive", "lambda", "application", "if", "ann", "begin", "let", "let*", "letrec"}
OPERATIONS: dict[str, Callable[..., int]] = {
    "succ": lambda number: number + 1,
    "pred": lambda number: number - 1,
    "zero?": operator.not_,
    "not": operator.not_,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
}
PRIMITIVES = {*OPERATIONS, "read-int", "print-int"}
INT = range(-(2**63), 2**63)


@dataclass
class Function:
    """A `lambda` or a primitive, and the scope that it was made in."""

    node: Node
    scope: Scope


# A `bool` is an `int` in Python too, and `None` is ().
Value = int | Function | None


class Stop(Exception):
    """The end of a program that has no value."""

    def __init__(self, verdict: str, kind: str | None, node: Node, message: str) -> None:
        location = {"line": node["line"], "column": node["column"]} if "line" in node else None
        self.result = {"verdict": verdict, "kind": kind, "message": message, "location": location}


def admit(tree: object) -> None:
    """Refuses whatever the system lacks, anywhere in the program, before any of it runs."""
    if isinstance(tree, list):
        for part in tree:
            admit(part)
    elif isinstance(tree, dict):
        match tree:
            case {"item": "define-symbol" as lacked}:
                pass
            case {"form": "primitive", "name": lacked} if lacked not in PRIMITIVES:
                pass
            case {"form": "literal", "type": {"kind": lacked}} if lacked not in ("Int", "Bool", "Unit"):
                pass
            case {"form": lacked} if lacked not in FORMS:
                pass
            case _:
                return admit(list(tree.values()))
        raise Stop("unsupported", None, tree, f"`coercing` has no `{lacked}`")


def show(value: Value) -> str:
    if isinstance(value, bool):
        return "#t" if value else "#f"
    return "()" if value is None else "<function>" if isinstance(value, Function) else str(value)


def number(value: Value, node: Node) -> int:
    """The one conversion. A test is true if this is not 0."""
    if not isinstance(value, int):
        raise Stop("failed", "class", node, f"expected a number or a boolean, found {show(value)}")
    return int(value)


class Run:
    """One run of one program."""

    def __init__(self, text: str, fuel: int) -> None:
        self.words = iter(text.split())
        self.output: list[str] = []
        self.fuel = fuel
        self.steps = 0

    def program(self, items: list[Node]) -> Value:
        scope: Scope = {}
        value = None
        for item in items:
            value = self.evaluate(item["value"], scope) if item["item"] == "expression" else None
            if item["item"] == "define":
                scope = self.bind("let", [item["binding"]], scope)
            elif item["item"] == "functions":
                scope = self.bind("letrec", item["bindings"], scope)
        return value

    def evaluate(self, node: Node, scope: Scope) -> Value:
        """What is in tail position goes round the loop, so a tail call takes no stack."""
        while True:
            match node["form"]:
                case "literal":
                    constant: Value = node["value"]
                    return constant
                case "variable":
                    if not (cell := scope.get(node["name"])):
                        raise Stop("failed", "unbound", node, f"`{node['name']}` has no value")
                    return cell[0]
                case "lambda" | "primitive":
                    return Function(node, scope)
                case "ann":
                    node = node["subject"]
                case "if":
                    node = node["then" if number(self.evaluate(node["test"], scope), node["test"]) else "else"]
                case "begin":
                    *effects, node = node["operands"]
                    for effect in effects:
                        self.evaluate(effect, scope)
                case "application":
                    function = self.callee(node, scope)
                    values = [self.evaluate(operand, scope) for operand in node["operands"]]
                    if function.node["form"] == "primitive":
                        return self.primitive(function.node["name"], values, node)
                    if self.steps == self.fuel:
                        raise Stop("timeout", "fuel", node, f"no result after {self.fuel} steps")
                    self.steps += 1
                    params = zip(function.node["params"], values, strict=True)
                    scope = function.scope | {param["name"]: [value] for param, value in params}
                    node = function.node["body"]
                case let:
                    node, scope = node["body"], self.bind(let, node["bindings"], scope)

    def callee(self, call: Node, scope: Scope) -> Function:
        function, count = self.evaluate(call["operator"], scope), len(call["operands"])
        if isinstance(function, Function) and len(function.node.get("type", function.node)["params"]) == count:
            return function
        raise Stop("failed", "class", call, f"{show(function)} is not a function of {count} operand(s)")

    def bind(self, let: str, bindings: list[Node], outer: Scope) -> Scope:
        if let == "letrec":
            inner: Scope = outer | {binding["name"]: [] for binding in bindings}
            for binding in bindings:
                inner[binding["name"]].append(self.evaluate(binding["value"], inner))
            return inner
        inner = outer
        for binding in bindings:
            inner = inner | {binding["name"]: [self.evaluate(binding["value"], inner if let == "let*" else outer)]}
        return inner

    def primitive(self, name: str, values: list[Value], call: Node) -> Value:
        numbers = [number(value, operand) for value, operand in zip(values, call["operands"], strict=True)]
        if name == "print-int":
            self.output.append(str(numbers[0]))
            return None
        if name == "read-int":
            word = next(self.words, "")
            if not re.fullmatch(r"[+-]?[0-9]{1,19}", word) or int(word) not in INT:
                raise Stop("failed", "input", call, "`read-int` found no integer")
            return int(word)
        result = OPERATIONS[name](*numbers)
        if result not in INT:
            raise Stop("failed", "arithmetic", call, f"{result} is out of range")
        return result


def answer(request: Node) -> Node:
    run = Run(request["input"], request["fuel"])
    result: Node
    try:
        admit(request["ast"]["items"])
    except Stop as stop:
        return stop.result
    try:
        result = {"verdict": "accepted", "value": show(run.program(request["ast"]["items"]))}
    except Stop as stop:
        result = stop.result
    except RecursionError:
        result = {"verdict": "timeout", "kind": "memory", "message": "the calls nest too deeply"}
    return result | {"output": "".join(run.output), "steps": run.steps}


def serve() -> None:
    summary = "untyped; numbers and booleans convert to each other"
    print(json.dumps({"protocol": 1, "name": "coercing", "summary": summary, "ignores_annotations": True}), flush=True)
    for line in sys.stdin.buffer:
        request = json.loads(line)
        print(json.dumps({"id": request["id"]} | answer(request)), flush=True)


if __name__ == "__main__":
    # A tree may be 10,000 expressions deep, far more than Python allows by default.
    sys.setrecursionlimit(200_000)
    threading.stack_size(256 << 20)
    server = threading.Thread(target=serve)
    server.start()
    server.join()
