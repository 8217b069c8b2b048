// The indexes of a model that no one property can state.
import { INDEX_SETTINGS, type SchemaItem } from '../../ast/commands.js';
import { quote } from '../../codegen/text.js';
import { nameOf } from '../../schema/from-models.js';
import type { PropertySource } from './model-source.js';

const DEFAULT_ANALYZER = 'standard-no-stop-words';

/** The source of each composite and full-text index whose properties are all among the model's `fields`. */
export function indexesOf(items: readonly SchemaItem[], fields: readonly PropertySource[]): string[] {
  const canCover = ({ type, properties }: SchemaItem): boolean => {
    const types = properties.map((property) => fields.find(({ name }) => name === property)?.type);
    if (type === 'fulltext') return types.every((each) => each?.includes('t.string()'));
    return type === 'range' && properties.length > 1 && !types.includes(undefined);
  };
  return items
    .filter((item) => item.kind === 'index' && canCover(item))
    .map((item) => {
      const { type, name, properties, settings } = item;
      const analyzer = settings?.[INDEX_SETTINGS.analyzer];
      const parts = [`properties: [${properties.map(quote).join(', ')}]`];
      if (type === 'fulltext') parts.unshift("type: 'fulltext'");
      if (name !== undefined && name !== nameOf(item)) parts.push(`name: ${quote(name)}`);
      if (typeof analyzer === 'string' && analyzer !== DEFAULT_ANALYZER) parts.push(`analyzer: ${quote(analyzer)}`);
      return `{ ${parts.join(', ')} }`;
    });
}
