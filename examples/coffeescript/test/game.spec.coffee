import {Game} from '../src/game'

# 'ssr' is two points to the server, then one to the receiver.
callAfter = (rallies) ->
  game = new Game
  for rally in rallies
    game.point if rally is 's' then 'server' else 'receiver'
  game.call()

# No test plays on after the game, so coverage shows that line as missed.
QUnit.module 'Game'

QUnit.test "calls the server's score first", (assert) ->
  assert.strictEqual callAfter('rrs'), '15-30'

QUnit.test 'calls a tie', (assert) ->
  assert.strictEqual callAfter('sr'), '15 all'

QUnit.test 'goes from deuce to advantage', (assert) ->
  assert.strictEqual callAfter('sssrrr'), 'deuce'
  assert.strictEqual callAfter('sssrrrr'), 'advantage receiver'

QUnit.test 'ends with a lead of two', (assert) ->
  assert.strictEqual callAfter('sssrrrss'), 'game, server'
