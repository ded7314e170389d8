import {mountScoreboard} from '../src/scoreboard'

QUnit.module 'scoreboard'

QUnit.test 'shows the call after each click', (assert) ->
  board = document.createElement 'div'
  mountScoreboard board
  assert.strictEqual board.querySelector('output').textContent, 'love all'
  board.querySelector('[name=server]').click()
  assert.strictEqual board.querySelector('output').textContent, '15-love'
