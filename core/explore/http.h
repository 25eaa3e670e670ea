#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

// HTTP on loopback. It is a module that only 'explore' loads, as cpp-httplib and its OpenSSL would otherwise
// take a quarter of every command's start.
namespace vdmcheck::explore {

constexpr const char* kLoopback = "127.0.0.1";

enum class HttpStatus {
  ok = 200,
  superseded = 204,  // no error, as the page asked for it
  bad_request = 400,
  forbidden = 403,
  not_found = 404,
  bad_method = 405,
  too_large = 413,
  not_measured = 422
};

struct HttpRequest {
  std::string method;
  std::string path;
  std::multimap<std::string, std::string> parameters;
  std::vector<std::string> hosts;  // one for each Host header
  std::optional<std::string> origin;
  size_t bytes = 0;       // of its target and headers
  bool has_body = false;  // which is never read
};

struct HttpReply {
  HttpStatus status = HttpStatus::ok;
  std::string body;
  const char* type = "text/plain; charset=utf-8";
  std::string security_policy;
};

class HttpServer {
 public:
  virtual ~HttpServer() = default;

  // Returns the port, or none if it is taken. 0 asks for any that is free.
  virtual std::optional<int> bind(int port) = 0;
  // Calls `answer` on several threads, until stop() or a failure.
  virtual void listen(std::function<HttpReply(const HttpRequest&)> answer) = 0;
  virtual bool is_running() const = 0;
  // It is heeded only once the server is running.
  virtual void stop() = 0;
};

// The module's entry. The caller owns the server.
extern "C" [[gnu::visibility("default")]] HttpServer* vdmcheck_new_http_server();

}  // namespace vdmcheck::explore
