package dev.versionx.server.mcp;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.server.rpc.RpcError;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.OperationReply;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Results of the catalog's reading operations, as MCP resources. */
final class ResourceMethods {
    static final String MIME_TYPE = "application/json";
    static final String PLAN_TEMPLATE = "versionx://plans/{id}";

    private static final Pattern ADDRESS = Pattern.compile("versionx://(\\w+)(?:/(\\w+))?(?:\\?cwd=([^&]*))?");

    private record Resource(String name, String operation, String description) {}

    private static final List<Resource> RESOURCES = List.of(
            new Resource("status", "status", "The workspace's packages, package managers and problems."),
            new Resource("config", "config", "The settings in force in the workspace."),
            new Resource("plans", "plan_list", "The most recent stored plans."));

    private ResourceMethods() {}

    static ObjectNode list() {
        ObjectNode result = Json.object();
        ArrayNode resources = result.putArray("resources");
        RESOURCES.forEach(
                each -> resources.add(entry("uri", "versionx://" + each.name(), each.name(), each.description())));
        return result;
    }

    static ObjectNode templates() {
        ObjectNode result = Json.object();
        ArrayNode templates = result.putArray("resourceTemplates")
                .add(entry("uriTemplate", PLAN_TEMPLATE, "plan", "A whole stored plan, as `versionx apply` takes it."));
        RESOURCES.forEach(each -> templates.add(entry(
                "uriTemplate",
                "versionx://" + each.name() + "{?cwd}",
                each.name() + "_at",
                each.description() + " cwd is the project's directory.")));
        return result;
    }

    static ObjectNode read(Dispatcher dispatcher, JsonNode params, Context context) {
        String uri = McpParams.string(params, "uri");
        Matcher address = ADDRESS.matcher(uri);
        if (!address.matches()) {
            throw unknown(uri);
        }
        ObjectNode arguments = Json.object();
        if (address.group(3) != null) {
            arguments.put("cwd", decode(address.group(3)));
        }
        JsonNode content;
        if (address.group(1).equals("plans") && address.group(2) != null) {
            arguments.put("plan_id", address.group(2));
            content = content(dispatcher.read("plan_show", arguments, context), uri)
                    .path("plan");
        } else {
            Resource resource = RESOURCES.stream()
                    .filter(each -> each.name().equals(address.group(1)) && address.group(2) == null)
                    .findFirst()
                    .orElseThrow(() -> unknown(uri));
            content = content(dispatcher.read(resource.operation(), arguments, context), uri);
        }
        ObjectNode result = Json.object();
        result.putArray("contents")
                .addObject()
                .put("uri", uri)
                .put("mimeType", MIME_TYPE)
                .put("text", content.toString());
        return result;
    }

    private static JsonNode content(OperationReply reply, String uri) {
        if (reply.error().isPresent()) {
            VersionxException failure = reply.error().get();
            throw failure.code() == ErrorCode.NOT_FOUND ? notFound(uri, failure) : RpcError.of(failure);
        }
        return reply.content();
    }

    private static ObjectNode entry(String key, String address, String name, String description) {
        return Json.object()
                .put(key, address)
                .put("name", name)
                .put("description", description)
                .put("mimeType", MIME_TYPE);
    }

    /** In a URI, unlike a form, a plus is itself. */
    private static String decode(String value) {
        try {
            return URLDecoder.decode(value.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw new RpcError(
                    RpcError.INVALID_PARAMS, "Invalid params: bad percent-encoding in " + UntrustedText.quote(value));
        }
    }

    private static RpcError unknown(String uri) {
        return notFound(
                uri,
                new VersionxException(
                        ErrorCode.NOT_FOUND,
                        "There is no resource " + UntrustedText.quote(uri),
                        "See resources/list and resources/templates/list."));
    }

    private static RpcError notFound(String uri, VersionxException failure) {
        return new RpcError(
                RpcError.RESOURCE_NOT_FOUND,
                failure.getMessage(),
                Json.tree(failure.problem()).put("uri", uri));
    }
}
