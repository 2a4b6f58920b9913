"""The graph representations and clients that graphcost measures.

Throughout, v is the number of vertices and e the number of edges. Nothing here counts or
times itself, and nothing here imports the harness.
"""
