CALLS = ['love', '15', '30', '40']

export class Game
  constructor: ->
    @points = server: 0, receiver: 0

  point: (player) ->
    if @winner()
      throw new Error 'The game is over.'
    @points[player] += 1
    this

  leader: ->
    if @points.server > @points.receiver then 'server' else 'receiver'

  winner: ->
    {server, receiver} = @points
    @leader() if Math.max(server, receiver) >= 4 and Math.abs(server - receiver) >= 2

  call: ->
    {server, receiver} = @points
    if @winner()
      "game, #{@leader()}"
    else if server >= 3 and receiver >= 3
      if server is receiver then 'deuce' else "advantage #{@leader()}"
    else if server is receiver
      "#{CALLS[server]} all"
    else
      "#{CALLS[server]}-#{CALLS[receiver]}"
