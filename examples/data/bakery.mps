* The most profit from loaves and cakes, with limited flour and oven time. Free format.
NAME bakery
OBJSENSE MAX
ROWS
 N profit
 L flour
 L oven
COLUMNS
 loaves profit 3 flour 2
 loaves oven 1
 cakes profit 5 flour 1
 cakes oven 3
RHS
 stock flour 100 oven 90
BOUNDS
 UP demand cakes 25
ENDATA
