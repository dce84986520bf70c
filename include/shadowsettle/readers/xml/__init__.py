"""What the readers of XML share: streaming, the layout's view of a document, and advice where it does not fit."""
