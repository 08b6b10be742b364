package dev.versionx.server.http;

import dev.versionx.host.Context;
import dev.versionx.server.mcp.McpSdkSupport;
import io.modelcontextprotocol.common.McpTransportContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import tools.jackson.databind.JsonNode;

/** A request whose body we have read and checked, handed on to a servlet of the SDK together with its context. */
final class BufferedRequest extends HttpServletRequestWrapper {
    private final byte[] body;
    private final Context context;

    BufferedRequest(HttpServletRequest request, JsonNode body, Context context) {
        super(request);
        this.body = body.toString().getBytes(StandardCharsets.UTF_8);
        this.context = context;
    }

    static McpTransportContext contextOf(HttpServletRequest request) {
        return request instanceof BufferedRequest read ? McpSdkSupport.carry(read.context) : McpTransportContext.EMPTY;
    }

    @Override
    public String getCharacterEncoding() {
        return StandardCharsets.UTF_8.name();
    }

    @Override
    public ServletInputStream getInputStream() {
        ByteArrayInputStream bytes = new ByteArrayInputStream(body);
        return new ServletInputStream() {
            @Override
            public int read() {
                return bytes.read();
            }

            @Override
            public int read(byte[] buffer, int offset, int length) {
                return bytes.read(buffer, offset, length);
            }

            @Override
            public boolean isFinished() {
                return bytes.available() == 0;
            }

            @Override
            public boolean isReady() {
                return true;
            }

            @Override
            public void setReadListener(ReadListener listener) {
                throw new IllegalStateException("The body has been read already");
            }
        };
    }
}
