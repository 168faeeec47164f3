\ Two mills send flour through two depots to three towns, in tonnes a week.
Minimize
 cost: 40 north + 46 south + 3 north_east + 5 north_west + 4 south_east + 2 south_west
   + 2 east_ash + 3 east_birch + 4 west_birch + 2 west_cedar
Subject To
 north_mill: north - north_east - north_west = 0
 south_mill: south - south_east - south_west = 0
 east_depot: north_east + south_east - east_ash - east_birch = 0
 \ The west depot loses a twentieth of what it gets.
 west_depot: 0.95 north_west + 0.95 south_west - west_birch - west_cedar = 0
 ash_town: east_ash - ash = 0
 birch_town: east_birch + west_birch - birch = 0
 cedar_town: west_cedar - cedar = 0
 east_dock: north_east + south_east <= 50
 west_dock: north_west + south_west <= 60
Bounds
 north <= 70
 south <= 45
 20 <= ash <= 35
 30 <= birch <= 60
 15 <= cedar <= 25
End
