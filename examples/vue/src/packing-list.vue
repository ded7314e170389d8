<template>
  <label v-for="item in items" :key="item.name">
    <input type="checkbox" :checked="packed.has(item)" @change="toggle(item)" />
    {{ item.name }}
  </label>
  <output :class="{ heavy: weight > limit }">{{ formatWeight(weight) }}</output>
</template>

<script setup>
import { computed, shallowReactive } from 'vue';
import { formatWeight, totalWeight } from './weight.js';

defineProps({ items: Array, limit: Number });

const packed = shallowReactive(new Set());
const weight = computed(() => totalWeight([...packed]));

function toggle(item) {
  if (packed.has(item)) {
    packed.delete(item);
  } else {
    packed.add(item);
  }
}
</script>

<style scoped>
.heavy {
  color: rgb(200, 0, 0);
}
</style>
