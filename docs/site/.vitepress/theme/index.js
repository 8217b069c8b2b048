import { defineClientComponent } from 'vitepress';
import DefaultTheme from 'vitepress/theme';
import './style.css';

export default {
  extends: DefaultTheme,
  enhanceApp({ app }) {
    app.component(
      'Playground',
      defineClientComponent(() => import('../../playground/Playground.vue')),
    );
  },
};
