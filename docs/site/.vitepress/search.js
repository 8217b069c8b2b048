// VitePress sends these functions to the browser as text, so each has to stand alone.
export const miniSearch = {
  options: {
    // An error's code stays one word, and the two that have no underscore get one.
    tokenize: (text) => text.replace(/\b(?:TIMEOUT|ABORTED)\b/g, '$& $&_').match(/[\p{L}\p{N}_]+/gu) ?? [],
  },
  searchOptions: {
    fuzzy: (term) => !term.includes('_') && 0.2,
    boostDocument(id, term) {
      if (term.includes('_') && id.includes('/errors.html')) return 50;
      // The manual comes before the reference for an ordinary word.
      return id.includes('/api/') ? 0.5 : 1;
    },
  },
};
