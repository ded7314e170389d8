import {Game} from './game'

export mountScoreboard = (parent) ->
  game = new Game
  output = parent.appendChild document.createElement 'output'
  output.textContent = game.call()
  ['server', 'receiver'].forEach (player) ->
    button = parent.appendChild document.createElement 'button'
    button.name = button.textContent = player
    button.onclick = ->
      output.textContent = game.point(player).call()
