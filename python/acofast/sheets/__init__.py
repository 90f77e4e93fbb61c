"""Planners' sheets: orders, fleets and road matrices, as people save them.

The work runs in this order, and each folder builds on those before it:

- `values` reads one cell, with the words of `languages`.
- `table` turns a file into a `Grid`, all rows as a person sees them, and that into a `Table`,
  the headings and the rows that hold data.
- `columns` gives each column a meaning and a unit, which makes the table a `Sheet`.
- `tabs` picks and joins the worksheets that hold the orders.
- `locating`, `depots`, `hours` and `skills` reshape what an export holds into plain columns.
  `orders/stops.py` lists those steps in their order.
- `times` puts the moments of all sheets on one time line.
- `orders`, `fleet` and `matrices` read their own kind of sheet.
- `assembling` joins them into an instance, and `sense` holds that against common sense.
- `writing` goes the other way, and `summary` puts what was read into words.

What is sure is read. What is likely is read with a warning. Where two meanings would give
different plans, reading stops and names the option that settles it.
"""
