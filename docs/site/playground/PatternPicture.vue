<script setup>
import { RADIUS, WIDTH } from './picture.ts';

defineProps(['drawing']);
</script>

<template>
  <svg class="picture" :viewBox="`0 0 ${WIDTH} ${drawing.height}`" role="img" aria-label="Pattern">
    <marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="7" markerHeight="7" orient="auto">
      <polygon points="0 0, 8 4, 0 8" />
    </marker>
    <g v-for="({ path, isDirected, x, y, text }, at) in drawing.links" :key="at">
      <path :d="path" :marker-end="isDirected ? 'url(#arrow)' : undefined" />
      <text :x="x" :y="y">{{ text }}</text>
    </g>
    <g v-for="({ x, y, text }, at) in drawing.nodes" :key="at">
      <circle :cx="x" :cy="y" :r="RADIUS" />
      <text :x="x" :y="y + 2 * RADIUS + 2">{{ text }}</text>
    </g>
  </svg>
</template>
