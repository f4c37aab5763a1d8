const domNode = document.getElementById("api-docs");

// The validator is a service on another host.
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, deepLinking: true, validatorUrl: null });
