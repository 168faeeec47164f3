\ Rules that are proposed for network.lp. Which of them would change what is possible?
Minimize
 cost:
Subject To
 milling: north + south <= 110
 east_vans: east_ash + east_birch <= 55
 west_vans: west_birch + west_cedar <= 50
 sales: ash + birch + cedar <= 107
End
