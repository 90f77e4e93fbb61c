"""Works out where a day stands from the plan being driven and the news, and compares plans.

A `track` is one vehicle's day. It comes from a plan or a file (`stated`), and the `news` moves it
(`delays`, `events`). `goods` and `places` then restate the day's orders, and `resuming` puts it all
together. Nothing here searches.
"""
