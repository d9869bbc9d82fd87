import type { Graph, LibraryFunction, Node } from "../../graph/graph.ts";

/** A node's operation on other arguments. */
export function rebuild(graph: Graph, node: Node, args: readonly Node[]): Node {
  const { op } = node;
  const [a, b, c] = args;
  switch (op) {
    case "constant":
      return graph.node(node.value ?? 0);
    case "input":
      return graph.input(node.name as string);
    case "neg":
    case "abs":
    case "sqrt":
      return graph[op](a);
    case "add":
    case "sub":
    case "mul":
    case "div":
    case "min":
    case "max":
    case "pow":
    case "atan2":
      return graph[op](a, b);
    case "fma":
    case "select":
      return graph[op](a, b, c);
    case "less":
    case "lessEqual":
    case "equal":
    case "and":
    case "or":
    case "not":
      return graph.test(op, ...args);
    default:
      return graph.call(op as LibraryFunction, a);
  }
}
