// A bit pattern tree (Terzer and Stelling, 2008): each node holds the union of the patterns below it, so a
// query skips every subtree whose union is too small. Nodes lie in preorder and need no stack to walk.
import { List } from '../../../runtime/kernel/list';
import { PATTERN_OFFSET, countOf, endOf, strideOf, wordOf } from './patterns';
import { PatternTree } from './search-record';
import { bitCounts } from './state';

const LEAF_SIZE: usize = 64;
const SAMPLE_SIZE: usize = 16;
const DEEPEST = 200;

@unmanaged
export class Node {
  /** Bytes from this node to the first one outside its subtree; a leaf's is one stride. */
  span: usize;
  /** The address past its last entry. Its first is where the previous subtree ended. */
  end: usize;
}

/** The bit that halves a sample of the entries best, or -1 if the sample is all alike. */
function chooseSplit(start: usize, end: usize, words: i32): i32 {
  const stride = strideOf(words);
  const step = max<usize>(1, (end - start) / stride / SAMPLE_SIZE) * stride;
  let sampled = 0;
  for (let entry = start; entry < end; entry += step, sampled++) {
    for (let word = 0; word < words; word++) {
      for (let bits = wordOf(entry, word); bits; bits &= bits - 1) {
        const bit = 64 * word + <i32>ctz(bits);
        bitCounts.put(bit, bitCounts.at(bit) + 1);
      }
    }
  }
  let best = -1;
  let bestBalance = 0;
  for (let bit = 0; bit < 64 * words; bit++) {
    const balance = min(bitCounts.at(bit), sampled - bitCounts.at(bit));
    best = select(bit, best, balance > bestBalance);
    bestBalance = max(balance, bestBalance);
    bitCounts.put(bit, 0);
  }
  return best;
}

/** Moves the entries with the bit to the front, without a branch to mispredict, and returns their end. */
function partition(start: usize, end: usize, bit: i32, words: i32): usize {
  const stride = strideOf(words);
  let middle = start;
  for (let entry = start; entry < end; entry += stride) {
    const hasBit = (<usize>(wordOf(entry, bit >> 6) >> bit)) & 1;
    for (let offset: usize = 0; offset < stride; offset += 8) {
      const moved = load<u64>(entry + offset);
      store<u64>(entry + offset, load<u64>(middle + offset));
      store<u64>(middle + offset, moved);
    }
    middle += hasBit * stride;
  }
  return middle;
}

function unite(node: usize, source: usize, words: i32): void {
  for (let word = 0; word < words; word++) {
    store<u64>(node + PATTERN_OFFSET + 8 * word, wordOf(node, word) | wordOf(source, word));
  }
}

/** Returns the node's offset in `nodes`, which may move while the subtree grows. */
function buildSubtree(nodes: List<u32>, start: usize, end: usize, words: i32, levels: i32): usize {
  const stride = strideOf(words);
  const offset = (<usize>nodes.length) << 2;
  nodes.extend(<i32>(stride >> 2));
  for (let at: usize = 0; at < stride; at += 8) store<u64>(nodes.data + offset + at, 0);
  const bit = levels > 0 && end - start > LEAF_SIZE * stride ? chooseSplit(start, end, words) : -1;
  if (bit < 0) {
    for (let entry = start; entry < end; entry += stride) unite(nodes.data + offset, entry, words);
  } else {
    const middle = partition(start, end, bit, words);
    const left = buildSubtree(nodes, start, middle, words, levels - 1);
    const right = buildSubtree(nodes, middle, end, words, levels - 1);
    unite(nodes.data + offset, nodes.data + left, words);
    unite(nodes.data + offset, nodes.data + right, words);
  }
  const node = changetype<Node>(nodes.data + offset);
  node.span = endOf(nodes) - changetype<usize>(node);
  node.end = end;
  return offset;
}

/** Each level costs one pass over the entries, so the tree gets no more levels than it will get queries. */
export function buildTree(tree: PatternTree, words: i32, queries: i32): void {
  tree.nodes.length = 0;
  if (countOf(tree.entries, words) == 0) return;
  while (bitCounts.length < 64 * words) bitCounts.push(0);
  buildSubtree(tree.nodes, tree.entries.data, endOf(tree.entries), words, min(queries / 4, DEEPEST));
}
