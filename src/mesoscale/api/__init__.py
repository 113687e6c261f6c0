"""The functions and the class that users call. `mesoscale` itself lists them."""
