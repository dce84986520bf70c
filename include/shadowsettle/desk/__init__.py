"""The settlement desk: server-rendered pages that read the marts, and write only to ops or through the inbox."""
