<script setup>
import { withBase } from 'vitepress';
import { onMounted, onUnmounted, reactive, ref, watch } from 'vue';
import recipes from '../.cache/content/recipes.json';
import { createEditor } from './editor.ts';
import { Language } from './language.ts';
import { Sandbox } from './sandbox.ts';
import { DIALECTS, fromFragment, START, toFragment } from './state.ts';
import './playground.css';

const assets = withBase('/playground-assets/');
const [language, sandbox] = [new Language(assets), new Sandbox(assets)];
const state = reactive({ ...START });
const [outcome, problems, notice, example, host] = [ref({}), ref(), ref(''), ref(''), ref()];
const isBusy = ref(true);
let [editor, timer, turn] = [undefined, undefined, 0];

async function run(own) {
  const { code, cypher, ...options } = state;
  const source = options.direction === 'build' ? await language.ask('compile', code) : cypher;
  if (own !== turn) return;
  const result = source === undefined ? { error: 'The compiler gave up.' } : await sandbox.run({ ...options, source });
  if (own === turn) [outcome.value, isBusy.value] = [result, false];
}

function schedule() {
  clearTimeout(timer);
  isBusy.value = true;
  timer = setTimeout(run, 150, ++turn);
}

function followLink() {
  if (location.hash.length < 2) return;
  const linked = fromFragment(location.hash);
  if (linked) Object.assign(state, linked);
  else notice.value = 'This link is damaged, so you see the first example.';
}

async function share() {
  history.replaceState(history.state, '', toFragment(state));
  try {
    await navigator.clipboard.writeText(location.href);
    notice.value = 'The link is copied.';
  } catch {
    notice.value = 'The link is in the address bar.';
  }
}

const edit = (code) => Object.assign(state, { direction: 'build', code });

followLink();
watch(state, () => {
  notice.value = '';
  if (editor.state.doc.toString() !== state.code)
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: state.code } });
  schedule();
});
watch(
  () => state.direction,
  () => (outcome.value = {}),
);
watch(example, (at) => edit(recipes[at]?.code ?? START.code));

onMounted(() => {
  editor = createEditor(host.value, state.code, language, {
    onChange: (code) => (state.code = code),
    onProblems: (found) => (problems.value = found),
  });
  addEventListener('hashchange', followLink);
  schedule();
});
onUnmounted(() => {
  removeEventListener('hashchange', followLink);
  clearTimeout(timer);
  turn++;
  editor.destroy();
  language.close();
  sandbox.close();
});
</script>

<template>
  <main class="playground">
    <h1>Playground</h1>
    <div class="controls">
      <div class="directions" role="radiogroup" aria-label="Direction">
        <label><input v-model="state.direction" type="radio" name="direction" value="build" /> Code to Cypher</label>
        <label><input v-model="state.direction" type="radio" name="direction" value="convert" /> Cypher to code</label>
      </div>
      <template v-if="state.direction === 'build'">
        <select v-model="example" aria-label="Example">
          <option value="">Start from an example…</option>
          <option v-for="({ title }, at) in recipes" :key="at" :value="at">{{ title }}</option>
        </select>
        <select v-model="state.dialect" aria-label="Dialect">
          <option v-for="name in DIALECTS" :key="name">{{ name }}</option>
        </select>
        <label><input v-model="state.tenant" type="checkbox" /> tenant</label>
        <label><input v-model="state.strict" type="checkbox" /> strict</label>
      </template>
      <button type="button" @click="share">Share</button>
      <span role="status">{{ notice }}</span>
    </div>

    <div class="panes">
      <section v-show="state.direction === 'build'">
        <h2>Builder code</h2>
        <div ref="host" class="editor" />
        <div aria-live="polite" aria-label="Compiler" role="region">
          <p v-if="!problems?.length" class="hint">
            {{ problems ? 'No compiler errors. Ctrl+Space completes.' : 'Loading the compiler…' }}
          </p>
          <pre v-for="(problem, at) in problems" :key="at" class="error">{{ problem }}</pre>
        </div>
      </section>
      <section v-show="state.direction === 'convert'">
        <h2>Cypher, old syntax too</h2>
        <textarea v-model="state.cypher" aria-label="Cypher to convert" spellcheck="false" autocapitalize="off" />
      </section>

      <section :aria-busy="isBusy" aria-label="Result">
        <h2>{{ state.direction === 'build' ? 'Cypher' : 'Builder code' }}</h2>
        <pre v-if="outcome.error" class="error" role="alert">{{ outcome.error }}</pre>
        <template v-else>
          <pre class="output" role="region" aria-label="Output">{{ outcome.text }}</pre>
          <template v-if="state.direction === 'build'">
            <h2>Parameters</h2>
            <pre class="output" role="region" aria-label="Parameters">{{ outcome.parameters || 'None' }}</pre>
          </template>
          <button v-else-if="outcome.text" type="button" @click="edit(outcome.text)">Edit this code</button>
        </template>
      </section>
    </div>
  </main>
</template>
