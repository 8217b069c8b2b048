import type { Projection, Query, SortItem } from '../../ast/clauses.js';
import type { CommandNode, SchemaTarget } from '../../ast/commands.js';
import { binary, literal } from '../../ast/constructors.js';
import { inContext } from '../../ast/context.js';
import type { Expression } from '../../ast/expressions.js';
import { isAggregate } from '../../ast/functions.js';
import { childrenOf, transformTree, walkTree, type AstNode } from '../../ast/walk.js';
import { identifierFor } from '../../codegen/text.js';
import { fail } from '../../errors.js';
import { tokenize } from '../../parse/lexer.js';
import { Reader } from '../../parse/reader.js';
import { Source } from '../../parse/source.js';
import { readOnly, readStatement } from '../../parse/statement.js';
import type { Found } from '../../source/find.js';
import { isOneName, joinedNames, type JoinedNames } from '../../source/names.js';
import { isText } from '../../source/pieces.js';
import { nameIn, unwrapped, type JsNode } from '../../source/syntax.js';

// Each `${…}` goes through the Cypher parser as a word of its own. Where that word lands in the tree tells what it is.

/** A letter that is not ASCII, so that a name which holds one is always written in quotes. */
const EDGE = '\u01C2';
export const HOLE = /\u01C2(\d+)\u01C2/g;
const wholeHole = (text: string): number | undefined =>
  /^\u01C2\d+\u01C2$/.test(text) ? Number(text.slice(1, -1)) : undefined;
const DIRECTION = 'direction of ';

/** A sort key that arguments choose. */
export interface Choice {
  /** The argument that names the field, if the key is not fixed. */
  readonly field: string | undefined;
  readonly direction: string | undefined;
  /** By name. Absent when the field is any property of the key's subject. */
  readonly options: ReadonlyMap<string, Expression> | undefined;
}

type ArgumentType = 'unknown' | 'string' | 'readonly string[]';

/** A query whose text had expressions in it. */
export class Template {
  /** The function's arguments, by name. */
  readonly types = new Map<string, ArgumentType>();
  /** The expressions that join a list of labels or types, by their number. */
  readonly lists = new Map<number, JoinedNames & { readonly isInSet: boolean }>();
  readonly choices = new Map<SortItem, Choice>();
  readonly ast: Query | CommandNode;
  readonly #holes: JsNode[] = [];
  readonly #program: string;
  readonly #variables: Found['variables'];
  /** The arguments' names, by their source. */
  readonly #names = new Map<string, string>();

  constructor({ pieces, variables }: Found, program: string, legacy: boolean | undefined) {
    this.#program = program;
    this.#variables = variables;
    if (pieces.some((piece) => isText(piece) && piece.text.includes(EDGE)))
      fail('INVALID_FILE', `it holds the letter ${EDGE}`);
    const text = pieces
      .map((piece) => (isText(piece) ? piece.text : EDGE + (this.#holes.push(piece) - 1) + EDGE))
      .join('');
    const tokens = tokenize(text);
    for (const { kind, value } of tokens) if (kind === 'parameter') this.types.set(value, 'unknown');
    // A line break in a comment's value would start more Cypher.
    const seen = new Set(tokens.flatMap(({ start, end }) => text.slice(start, end).match(HOLE) ?? []));
    for (const [hole, at] of text.matchAll(HOLE)) if (!seen.has(hole)) this.#refuse(Number(at), 'stands in a comment');
    const parsed = readOnly(new Reader(new Source(this.#withDirections(text)), { legacy }), readStatement) as Query;
    const descent = parsed.kind === 'Query' ? inContext(parsed, true) : undefined;
    const filled = transformTree(parsed, (node, context) => this.#fill(node, context?.ancestors ?? []), descent);
    walkTree(filled, (node) => this.#findLists(node));
    walkTree(filled, (node) => this.#verify(node));
    this.ast = filled as Query;
  }

  /** The expression as it was written. */
  shown(at: number): string {
    const { start, end } = this.#holes[at]!;
    const source = this.#program.slice(start, end).replace(/\s+/g, ' ');
    return `\${${source.length > 40 ? `${source.slice(0, 39)}…` : source}}`;
  }

  /** The argument that takes the place of an expression. */
  argument(at: number, type: ArgumentType): string {
    const node = this.lists.get(at)?.list ?? this.#holes[at]!;
    const source = this.#program.slice(node.start, node.end);
    let name = this.#names.get(source);
    if (name === undefined) {
      const wish = identifierFor(nameIn(node) ?? nameIn((node.arguments as JsNode[] | undefined)?.[0]) ?? 'value');
      name = wish;
      for (let count = 2; this.types.has(name); count++) name = wish + count;
      this.#names.set(source, name);
    }
    if ((this.types.get(name) ?? 'unknown') === 'unknown') this.types.set(name, type);
    return name;
  }

  #refuse(at: number, problem: string): never {
    fail('INVALID_FILE', `${this.shown(at)} ${problem}`);
  }

  /** Makes a sort key of each word that follows one, so that the text can be read. */
  #withDirections(text: string): string {
    let isSorting = false;
    let changed = '';
    let from = 0;
    const tokens = tokenize(text);
    for (const [index, { kind, key, value, start, end }] of tokens.entries()) {
      const previous = tokens[index - 1];
      if (key === 'BY') isSorting = previous?.key === 'ORDER';
      else if (
        previous?.key !== '.' &&
        /^(?:SKIP|OFFSET|LIMIT|WHERE|WITH|RETURN|MATCH|UNION|CALL|UNWIND|SET|\})$/.test(key)
      )
        isSorting = false;
      const at = kind === 'word' ? wholeHole(value) : undefined;
      if (at === undefined || !isSorting || !/^(?:[)\]]|(?!BY$|ASC|DESC)[^\p{P}\p{S}].*|)$/u.test(previous!.key))
        continue;
      // It could as well be a whole LIMIT clause.
      if (!/dir|order|asc|desc|sort/i.test(this.shown(at)))
        this.#refuse(at, 'follows a sort key, and may not be its direction');
      changed += `${text.slice(from, start)}, \`${DIRECTION}${value}\``;
      from = end;
    }
    return changed + text.slice(from);
  }

  #value(at: number, node: AstNode, [parent, above]: readonly AstNode[]): Expression {
    const source = unwrapped(this.#holes[at]!);
    const branches = [source.consequent, source.alternate, source.right].flatMap((each) =>
      each ? (each as JsNode).type : [],
    );
    if (nameIn(source.callee) === 'join' || branches.some((type) => /^(?:String|Template)Literal$/.test(type)))
      this.#refuse(at, 'is a piece of Cypher, not a value');
    if (!takesValue(node, parent, above)) this.#refuse(at, 'may be a piece of Cypher as well as a value');
    return { kind: 'Parameter', name: this.argument(at, 'unknown') };
  }

  #fill(node: AstNode, ancestors: readonly AstNode[]): AstNode | undefined {
    if (node.kind === 'Variable' && ancestors.at(-1)?.kind !== 'SortItem') {
      const at = wholeHole(node.name);
      return at === undefined ? undefined : this.#value(at, node, ancestors.slice(-2).reverse());
    }
    if (node.kind === 'Literal' && typeof node.value === 'string' && node.value.includes(EDGE)) {
      const parts = node.value
        .split(HOLE)
        .flatMap((part, index): Expression[] =>
          index % 2
            ? [{ kind: 'Parameter', name: this.argument(Number(part), 'string') }]
            : part
              ? [literal(part)]
              : [],
        );
      return parts.reduce((left, right) => binary(left, '+', right));
    }
    return 'orderBy' in node && node.orderBy
      ? { ...node, orderBy: this.#sortKeys(node.orderBy, node as Projection) }
      : undefined;
  }

  #sortKeys(items: readonly SortItem[], clause: Projection): SortItem[] {
    const nameOf = ({ expression: key }: SortItem): string =>
      key.kind === 'Variable' ? key.name : key.kind === 'Property' ? key.key : '';
    return items.flatMap((item, index) => {
      const [name, next] = [nameOf(item), items[index + 1] ? nameOf(items[index + 1]!) : ''];
      if (name.startsWith(DIRECTION)) return [];
      const [field, direction] = [name, next.startsWith(DIRECTION) ? next.slice(DIRECTION.length) : ''].map((text) => {
        const at = wholeHole(text);
        return at === undefined ? undefined : this.argument(at, 'string');
      });
      if ((field ?? direction) === undefined) return item;
      if (field !== undefined) this.#takeName(wholeHole(name)!);
      const isColumn = field !== undefined && item.expression.kind === 'Variable';
      const options = isColumn
        ? columnsOf(clause)
        : field === undefined
          ? new Map([[name || 'key', item.expression]])
          : undefined;
      if (!options?.size && isColumn)
        this.#refuse(wholeHole(name)!, 'is a sort key, and there is no column to choose from');
      const chosen: SortItem = isColumn ? { ...item, expression: literal(null) } : item;
      this.choices.set(chosen, { field, direction, options });
      return chosen;
    });
  }

  /** A joined list keeps its meaning where it is all of the labels, or stands among labels that are joined alike. */
  #findLists(parent: AstNode): void {
    for (const child of childrenOf(parent)) {
      const at = child.kind === 'Label' ? wholeHole(child.name) : undefined;
      const joined = at === undefined ? undefined : joinedNames(this.#holes[at]!, this.#variables);
      if (at === undefined || !joined) continue;
      const place = parent.kind === 'LabelItem' ? 'LabelAnd' : parent.kind;
      const isWhole = place === 'NodePattern' || place === 'RelationshipPattern' || place === 'HasLabels';
      if (isWhole || place === joined.junction) this.lists.set(at, { ...joined, isInSet: parent.kind === 'LabelItem' });
    }
  }

  #takeName(at: number): void {
    const isList = this.lists.has(at);
    if (!isList && !isOneName(this.#holes[at]!, this.#variables))
      this.#refuse(at, 'may hold Cypher, such as backticks or several labels, and not just one name');
    this.argument(at, isList ? 'readonly string[]' : 'string');
  }

  /** A name may be an argument only where the builder takes any string for it. */
  #verify(node: AstNode): void {
    for (const [field, value] of Object.entries(node)) {
      for (const text of [value].flat(2)) {
        if (typeof text !== 'string') continue;
        for (const [, at] of text.matchAll(HOLE)) {
          if (!takesName(node, field))
            this.#refuse(Number(at), 'stands where no value, label, type, key or sort key does');
          this.#takeName(Number(at));
        }
      }
    }
    if (node.kind === 'Parameter' && !this.types.has(node.name!)) this.types.set(node.name!, 'unknown');
  }
}

function takesName(node: AstNode | CommandNode | SchemaTarget, field: string): boolean {
  switch (node.kind) {
    case 'Label':
      return true;
    case 'ProjectionItem':
      return field === 'name' && node.unaliased === true;
    case 'SchemaTarget':
      return field === 'labels' || field === 'properties';
    case 'CreateIndex':
    case 'CreateConstraint':
    case 'DropIndex':
    case 'DropConstraint':
      return field === 'name';
    default:
      return field === 'key';
  }
}

/** What a projection can be sorted by: each column by its name, and by its text if that is `p.name`. */
function columnsOf({ items = [] }: Projection): Map<string, Expression> {
  return new Map(
    items.flatMap(({ name, expression }) => {
      const column: Expression = { kind: 'Variable', name };
      const text =
        expression.kind === 'Property' &&
        expression.subject.kind === 'Variable' &&
        `${expression.subject.name}.${expression.key}`;
      return [name, text || name].map((each) => [each, column] as const);
    }),
  );
}

/** Whether only a value makes sense there. In `WHERE ${x}` or `${x} = 1`, more Cypher is as likely. */
function takesValue(node: AstNode, parent: AstNode | undefined, above: AstNode | undefined): boolean {
  switch (parent?.kind) {
    case 'MapEntry':
      return true;
    case 'SetProperty':
    case 'SetProperties':
      return parent.value === node;
    case 'Binary': {
      const other = parent.left === node ? parent.right : parent.left;
      const isConstant = other.kind === 'Literal' || other.kind === 'Parameter' || other.kind === 'List';
      return !/^(?:AND|OR|XOR)$/.test(parent.operator) && (parent.right === node || !isConstant);
    }
    case 'With':
    case 'Return':
    case 'Page':
      return parent.skip === node || parent.limit === node;
    case 'Unwind':
    case 'LoadCsv':
    case 'CallProcedure':
    case 'InTransactions':
      return !('where' in parent && parent.where === node);
    case 'FunctionCall':
      return !isAggregate(parent.name) && !/^(?:id|elementId|labels|type|keys|properties)$/i.test(parent.name);
    case 'List':
      return parent.items.length > 1 || above?.kind !== 'Binary';
    case 'Index':
    case 'Slice':
      return parent.subject !== node;
    case 'CaseBranch':
      return parent.result === node;
    case 'Case':
      return parent.otherwise === node;
    case 'Unary':
      return parent.operator !== 'NOT';
    default:
      return false;
  }
}
