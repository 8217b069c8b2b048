<script setup>
import { withBase } from 'vitepress';
import { computed, onMounted, onUnmounted, reactive, ref, watch } from 'vue';
import recipes from '../.cache/content/recipes.json';
import { createEditor, RECHECK } from './editor.ts';
import { Language } from './language.ts';
import PatternPicture from './PatternPicture.vue';
import { draw } from './picture.ts';
import { Sandbox } from './sandbox.ts';
import { load, save } from './saved.ts';
import { DIALECTS, fromFragment, START, toFragment } from './state.ts';
import './playground.css';

const assets = withBase('/playground-assets/');
const language = new Language(assets);
let sandbox = new Sandbox(assets);

const saved = load();
const state = reactive({ ...saved.state });
const isEdited = ref(saved.isEdited);
const earlier = ref(saved.earlier);

const outcome = ref({});
const drawing = computed(() => draw(outcome.value.picture));
const row = ref('');
const problems = ref();
const notice = ref('');
const example = ref('');
const host = ref();
const isBusy = ref(true);
const isMissing = ref(false);
let editor;
let timer;
let turn = 0;

async function outcomeOf({ code, cypher, ...options }) {
  const source = options.direction === 'build' ? await language.ask('compile', code) : cypher;
  if (source !== undefined) return sandbox.run({ ...options, source });
  return language.isMissing ? undefined : { error: 'The compiler gave up.' };
}

async function run(own) {
  const result = await outcomeOf(state);
  if (own !== turn) return;
  outcome.value = result ?? {};
  isMissing.value = !result;
  isBusy.value = false;
  const type = state.direction === 'build' ? await language.ask('row', state.code) : '';
  if (own === turn) row.value = type ?? '';
}

function schedule() {
  clearTimeout(timer);
  isBusy.value = true;
  timer = setTimeout(run, 150, ++turn);
}

function retry() {
  language.isMissing = false;
  isMissing.value = false;
  sandbox.close();
  sandbox = new Sandbox(assets);
  editor.dispatch({ effects: RECHECK.of(null) });
  schedule();
}

/** Shows other text, and keeps a way back to what was typed. */
function replace(changes) {
  if (isEdited.value) earlier.value = { ...state };
  isEdited.value = false;
  Object.assign(state, changes);
}

function goBack() {
  const typed = earlier.value;
  earlier.value = undefined;
  replace(typed);
  isEdited.value = true;
}

/** A link in the address would hide later typing at the next reload. */
function onTyped(changes) {
  Object.assign(state, changes);
  isEdited.value = true;
  if (location.hash) history.replaceState(history.state, '', location.pathname);
}

function followLink() {
  const isAnchor = document.getElementById(location.hash.slice(1)) !== null;
  if (location.hash.length < 2 || isAnchor) return;
  const linked = fromFragment(location.hash);
  if (linked) replace(linked);
  else notice.value = 'This link is damaged, so it is not shown.';
}

async function copy(text, done, failed) {
  try {
    await navigator.clipboard.writeText(text);
    notice.value = done;
  } catch {
    notice.value = failed;
  }
}

function share() {
  history.replaceState(history.state, '', toFragment(state));
  copy(location.href, 'The link is copied.', 'The link is in the address bar.');
}

const copyOutput = () =>
  copy(outcome.value.text, 'Copied.', 'The browser allows no copying here. Select the text instead.');
const edit = (code) => replace({ direction: 'build', code });

followLink();
watch(state, () => {
  const isKept = save({ state, isEdited: isEdited.value, earlier: earlier.value });
  notice.value = isKept ? '' : 'This browser keeps nothing. Use Share to save your code.';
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
    onChange: (code) => code !== state.code && onTyped({ code }),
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
      <button v-if="earlier" type="button" @click="goBack">Back to my code</button>
      <span role="status">{{ notice }}</span>
    </div>

    <p v-if="isMissing" class="controls" role="alert">
      The compiler could not be downloaded. Your code is kept.
      <button type="button" @click="retry">Try again</button>
    </p>

    <div class="panes">
      <section v-show="state.direction === 'build'">
        <h2>Builder code</h2>
        <div ref="host" class="editor" />
        <div aria-live="polite" aria-label="Compiler" role="region">
          <p v-if="!problems?.length && !isMissing" class="hint">
            {{ problems ? 'No compiler errors. Ctrl+Space completes.' : 'Loading the compiler…' }}
          </p>
          <pre v-for="(problem, at) in problems" :key="at" class="error">{{ problem }}</pre>
        </div>
      </section>
      <section v-show="state.direction === 'convert'">
        <h2>Cypher, old syntax too</h2>
        <textarea
          :value="state.cypher"
          @input="onTyped({ cypher: $event.target.value })"
          aria-label="Cypher to convert"
          spellcheck="false"
          autocapitalize="off"
        />
      </section>

      <section :aria-busy="isBusy" aria-label="Result">
        <h2>{{ state.direction === 'build' ? 'Cypher' : 'Builder code' }}</h2>
        <pre v-if="outcome.error" class="error" role="alert">{{ outcome.error }}</pre>
        <template v-else>
          <pre class="output" role="region" aria-label="Output">{{ outcome.text }}</pre>
          <button v-if="outcome.text" type="button" @click="copyOutput">Copy</button>
          <template v-if="state.direction === 'build'">
            <h2>Parameters</h2>
            <pre class="output" role="region" aria-label="Parameters">{{ outcome.parameters || 'None' }}</pre>
            <h2>Row type</h2>
            <pre class="output" role="region" aria-label="Row type">{{ row || 'None' }}</pre>
          </template>
          <button v-else-if="outcome.text" type="button" @click="edit(outcome.text)">Edit this code</button>
          <template v-if="drawing">
            <h2>Pattern</h2>
            <PatternPicture :drawing="drawing" />
          </template>
          <template v-if="outcome.models">
            <h2>Against the models</h2>
            <pre class="output" role="region" aria-label="Findings">{{ outcome.findings || 'Nothing found' }}</pre>
            <details>
              <summary>The models: those of your code, or else samples</summary>
              <pre>{{ outcome.models }}</pre>
            </details>
          </template>
        </template>
      </section>
    </div>
  </main>
</template>
