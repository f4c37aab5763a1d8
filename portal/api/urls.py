"""Version 1. It may gain routes and fields; anything else makes a version 2."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase
from ninja.openapi.schema import OpenAPISchema

from portal.api import documents, gateway, planning, points, standing
from portal.api.encoding import ExactParser, ExactRenderer
from portal.api.errors import Failure, answer_failures

DESCRIPTION = """\
Send your token as `Authorization: Bearer TOKEN`. Members make theirs under *API tokens* in *Your profile*;
staff make those of meter gateways. Decimals come as strings, and times are Italian, with their offset.
"""


class LocalDocs(DocsBase):
    """Swagger UI from our own static files. Ninja's page would need its app installed, or another host."""

    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        return render(request, "api/docs.html")


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Any) -> str:
        return str(operation.view_func.__name__)

    def get_openapi_schema(self, **kwargs: Any) -> OpenAPISchema:
        """Any route can fail, and all fail alike."""
        schema = super().get_openapi_schema(**kwargs)
        schema["components"]["schemas"]["Failure"] = Failure.model_json_schema()
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Failure"}}}
        for methods in schema["paths"].values():
            for operation in methods.values():
                operation["responses"]["4XX"] = {"description": "Nothing was stored", "content": content}
        return schema


api = Api(
    title="Orobie API",
    version="1",
    description=DESCRIPTION,
    urls_namespace="api",
    docs=LocalDocs(),
    parser=ExactParser(),
    renderer=ExactRenderer(),
)
answer_failures(api)
for routes in (points, planning, standing, documents, gateway):
    api.add_router("", routes.router)

urlpatterns = [path("v1/", api.urls)]
