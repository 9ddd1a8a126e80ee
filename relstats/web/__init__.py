"""The local page: read the request, call one function, show the HTML document."""
