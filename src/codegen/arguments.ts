import { object, type Code } from './code.js';
import { entry } from './text.js';

/** JavaScript moves such keys to the front of an object. */
export const isIndexKey = (key: string): boolean => /^\d+$/.test(key);

/** Arguments that mix names with objects, as `mapProjection` and `yield` take them, in their written order. */
export class Arguments {
  private readonly args: Code[] = [];
  private readonly entries = new Map<string, Code>();

  add(argument: Code): void {
    this.finish().push(argument);
  }

  addEntry(key: string, value: Code): void {
    if (this.entries.has(key) || isIndexKey(key)) this.finish();
    this.entries.set(key, entry(key, value));
  }

  finish(): Code[] {
    if (this.entries.size > 0) this.args.push(object([...this.entries.values()]));
    this.entries.clear();
    return this.args;
  }
}
