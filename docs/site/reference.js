// The API reference, as pages of the site: one for each entry, with a section for each export and each of its members.
import ts from 'typescript';
import { ENTRIES, programOf } from './declarations.js';

/** `cypherloom/core` has the main entry's names. */
export const LISTED = Object.keys(ENTRIES).filter((name) => name !== 'cypherloom/core');

export const pageOf = (entry) => `api/${entry.replace('/', '-')}`;

const fenced = (code) => `\`\`\`ts\n${code}\n\`\`\``;
const hasSections = (node) => ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);

/** With its members, unless they have sections of their own. */
function signatureOf(node, isOpened) {
  const whole = node.getText().replace(/^(?:export |declare )+/, '');
  return isOpened ? whole.slice(0, whole.length - (node.end - node.members.pos) - 1).trim() : whole;
}

function commentOf(symbol, checker) {
  const summary = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const escaped = summary.replace(/`[^`]*`|</g, (part) => (part === '<' ? '&lt;' : part));
  const examples = symbol.getJsDocTags(checker).filter(({ name }) => name === 'example');
  return [escaped, ...examples.map(({ text }) => ts.displayPartsToString(text))];
}

function isCallable({ name, declarations }) {
  return /^\w/.test(name) && declarations?.some((each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each));
}

/** The methods of a class or an interface, or of a constant such as `t`. */
function methodsOf(symbol, checker) {
  const isType = symbol.declarations.some(hasSections);
  if (!isType && !(symbol.flags & ts.SymbolFlags.Variable)) return [];
  const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const isOurs = ({ declarations }) => declarations[0].getSourceFile().fileName.startsWith('/src/');
  return type.getProperties().filter((member) => isCallable(member) && isOurs(member));
}

function sectionOf(name, symbol, checker) {
  const methods = methodsOf(symbol, checker);
  const declared = symbol.declarations.filter((node) => !ts.isSourceFile(node));
  const signatures = declared.map((node) => signatureOf(node, methods.length > 0 && ts.isClassDeclaration(node)));
  const members = methods.flatMap((method) => [
    `### ${name}.${method.name}`,
    fenced(method.declarations.map((node) => node.getText()).join('\n')),
    ...commentOf(method, checker),
  ]);
  return [
    `## ${name}`,
    signatures.length > 0 ? fenced(signatures.join('\n')) : '',
    ...commentOf(symbol, checker),
    ...members,
  ];
}

/** The Markdown of each page, by its path. */
export function referencePages(declarations) {
  const program = programOf(declarations, Object.values(ENTRIES));
  const checker = program.getTypeChecker();
  const pages = LISTED.map((entry) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ENTRIES[entry])));
    const sections = exported
      .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
      .flatMap((each) =>
        sectionOf(each.name, each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each, checker),
      );
    return [`${pageOf(entry)}.md`, [`# ${entry}`, '::: v-pre', ...sections.filter(Boolean), ':::'].join('\n\n')];
  });
  const list = LISTED.map((entry) => `- [${entry}](/${pageOf(entry)})`).join('\n');
  const index = `# API reference\n\n${list}\n\n\`cypherloom/core\` has the names of the main entry, without the models.\n`;
  return new Map([['api/index.md', index], ...pages]);
}
