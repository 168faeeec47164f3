\ How many hectares of each crop?
Maximize
 profit: 3 corn + 2 wheat
Subject To
 land: corn + wheat <= 5
 water: corn + 3 wheat <= 6
 labour: 2 corn + 0.5 wheat <= 6.5
End
