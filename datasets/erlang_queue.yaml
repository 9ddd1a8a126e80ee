# Made up. Requests come at a constant rate to three crews, and four more can wait.
# Each place in the system is an item, which "fails" when a request takes it. Only the next free
# place is open to requests, and that is a cold standby. The system is down while it is full.
# With places = crews this is Erlang's loss system.
name: Erlang's queue
unit: d
parameters: {arrivals: 5, service: 2, crews: 3, places: 7}
components:
  place: {life: {rate: arrivals}, repair: {rate: service}}
structure: standby(places * place)
repair: {crews: crews}
