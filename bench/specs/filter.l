%%

river           PUT(stream)
morning         PUT(evening)
international   PUT(global)
[0-9]+          { PUT(<) ECHO; PUT(>) }
