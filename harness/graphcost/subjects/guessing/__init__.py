"""Works out how to drive code that was not written for graphcost, and confirms it by experiment."""
