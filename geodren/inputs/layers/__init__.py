"""A module for each input layer, which checks it and gives it geodren's form."""
