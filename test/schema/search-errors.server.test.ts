import { createIndex, escapeLucene, fulltextSearch, vectorSearch } from 'cypherloom/schema';
import { expect, it } from 'vitest';
import { failure, open, text } from '../execute/fixtures.js';
import { refusal } from '../model/refusal.js';
import { describeOnServers } from '../server/servers.js';

const words = (length: number) => Array.from({ length }, (_, at) => `w${at}`).join(' ');

describeOnServers('a search that fails', (server) => {
  it('shows the index and both lengths for a vector of the wrong length, and names a missing index', async () => {
    const db = open(server);
    await db.run(createIndex({ name: 'plots', type: 'vector', node: 'Film', properties: ['plot'], dimensions: 3 }));
    await db.run(text('CALL db.awaitIndexes()'));
    const search = (index: string) => failure(db.all(vectorSearch(index, [2, 3], { limit: 3 }).return('score')));
    const { message } = await search('plots');
    for (const part of [/'plots'/, /\b2\b/, /\b3\b/]) expect(message).toMatch(part);
    expect((await search('missing')).message).toContain('missing');
  });

  it('takes 1,024 words, and refuses more than Lucene does', async () => {
    const db = open(server);
    await db.run(createIndex({ name: 'one', type: 'fulltext', node: 'Film', properties: ['title'] }));
    await db.run(createIndex({ name: 'two', type: 'fulltext', node: 'Book', properties: ['title', 'blurb'] }));
    await db.run(text("CREATE (:Film {title: 'w7'}), (:Book {title: 'w7'})"));
    await db.run(text('CALL db.awaitIndexes()'));
    const search = (index: string) => db.all(fulltextSearch(index, escapeLucene(words(1024))).return('score'));
    expect(await search('one')).toHaveLength(1);
    expect((await failure(search('two'))).code).toBe('LIMIT_EXCEEDED');
    for (const long of [words(1100), words(1100).replaceAll(' ', '-'), '語'.repeat(1100)])
      expect(refusal(() => escapeLucene(long)).code).toBe('LIMIT_EXCEEDED');
  });
});
