import { defineNode, defineRelationship, t } from 'cypherloom';
import { checkCypher, parse } from 'cypherloom/parse';
import { median, report } from './report.js';

const Person = defineNode('Person', { name: t.string().key(), born: t.integer() });
const Film = defineNode('Film', { title: t.string().key(), year: t.integer() });
const models = [Person, Film, defineRelationship('ACTED_IN', { from: Person, to: Film })];

/** A query of 20 lines. */
function fileOf(number) {
  const steps = Array.from({ length: 9 }, (_, at) => `MATCH (p)-[:ACTED_IN]->(f${at})\nWHERE f${at}.year > ${number}`);
  return ['MATCH (p:Person {name: $name})', ...steps, 'RETURN p.born AS born, collect(f0.title) AS titles'].join('\n');
}

function timeOf(count, work) {
  const files = Array.from({ length: count }, (_, at) => fileOf(at));
  const rounds = Array.from({ length: 3 }, () => {
    const start = performance.now();
    for (const file of files) work(file);
    return performance.now() - start;
  });
  return median(rounds);
}

const check = (file) => checkCypher(file, models);
const many = timeOf(10_000, check);
const [checking, parsing] = [timeOf(1000, check), timeOf(1000, (file) => parse(file))];
const ratio = checking / parsing;
report(
  'Checking 1,000 files of 20 lines',
  `${checking.toFixed(0)} ms, ${ratio.toFixed(1)}× the time of parsing`,
  ratio <= 3,
);
report('Checking ten times the files', `${(many / checking).toFixed(1)}× the time`, many / checking <= 12);
