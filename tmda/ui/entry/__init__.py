"""The script that `tmda app` runs, alone in a folder that Streamlit adds to `sys.path`."""
