const domNode = document.getElementById("api-docs");

// The validator is a service on another host. Each route shows its own schemas, so their list is left out.
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null, defaultModelsExpandDepth: -1 });
