import { nameIn, walk, type JsNode } from './syntax.js';

/** What a program does with its variables, by name alone. */
export class Variables {
  /** A name that is declared twice has no value here. */
  readonly constants = new Map<string, JsNode | undefined>();
  /** Where each is added to. */
  readonly grown: [name: string, at: number][] = [];
  readonly #values = new Map<string, JsNode[]>();

  constructor(program: JsNode) {
    walk(program, (node, _, parent) => {
      if (node.type === 'VariableDeclarator') {
        this.#declare(node.id, parent.kind === 'const' ? (node.init as JsNode) : undefined);
        this.#assign(nameIn(node.id), node.init);
      }
      for (const target of [node.params ?? [], node.param ?? [], node.local ?? []].flat()) this.#declare(target);
      if (node.type === 'AssignmentExpression') this.#noteAssignment(node);
    });
  }

  /** Every expression that the program gives to a variable or a member of this name. */
  valuesOf(name: string): readonly JsNode[] {
    return this.#values.get(name) ?? [];
  }

  #declare(target: unknown, value?: JsNode): void {
    walk(target as JsNode, (node) => {
      const name = node.type === 'Identifier' && (node.name as string);
      if (name) this.constants.set(name, node === target && !this.constants.has(name) ? value : undefined);
    });
  }

  #assign(name: string | undefined, value: unknown): void {
    if (name === undefined || !value) return;
    if (!this.#values.has(name)) this.#values.set(name, []);
    this.#values.get(name)!.push(value as JsNode);
  }

  #noteAssignment(node: JsNode): void {
    const name = nameIn(node.left);
    if (!name) return;
    this.#assign(name, node.right);
    let isGrown = node.operator === '+=';
    walk(node.right as JsNode, (part) => {
      if (part.type === 'Identifier' && part.name === name) isGrown = true;
    });
    if (isGrown) this.grown.push([name, node.start]);
  }
}
