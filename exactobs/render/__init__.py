"""Terminal, LaTeX, notebook and plots, from checked certificates. No mathematics."""
