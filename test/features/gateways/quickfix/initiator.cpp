// A member's engine, built on QuickFIX. A liquidity provider, with a purge port and a drop copy, and a retail broker
// enter the Enhanced RPI fact sheet's three orders. The provider then purges the one that is left. It prints each
// report but an acknowledgment, and anything that it rejects, and ends once the trade has been broken.
//
// usage: initiator MAKER_TCP_PORT RETAIL_TCP_PORT PURGE_TCP_PORT DROP_TCP_PORT PASSWORD [DICTIONARY]
#include <quickfix/Application.h>
#include <quickfix/MessageStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketInitiator.h>

#include <future>
#include <iostream>
#include <map>
#include <sstream>

namespace {

const FIX::SessionID maker("FIX.4.2", "ACME", "BYXX");
const FIX::SessionID retail("FIX.4.2", "RETL", "BYXX");
const FIX::SessionID purge("FIX.4.2", "PURGE", "BYXX");

constexpr int sessions = 4;
constexpr int expectedReports = 9;

void send(const FIX::SessionID& session, const char* type, const std::map<int, std::string>& fields) {
  FIX::Message message;
  message.getHeader().setField(FIX::MsgType(type));
  message.setField(FIX::Symbol("XYZ"));
  message.setField(FIX::TransactTime());
  for (const auto& field : fields) message.setField(field.first, field.second);
  FIX::Session::sendToTarget(message, session);
}

void order(const FIX::SessionID& session, std::map<int, std::string> fields) {
  fields.insert({{21, "1"}, {38, "100"}, {40, "2"}, {47, "A"}});
  send(session, "D", fields);
}

// QuickFIX calls all of these on one thread.
class Member : public FIX::NullApplication {
 public:
  explicit Member(std::string password) : password_(std::move(password)) {}
  std::promise<void> done;

 private:
  void toAdmin(FIX::Message& message, const FIX::SessionID&) override {
    const std::string& type = message.getHeader().getField(35);
    if (type == "3") std::cout << "we rejected " << message << std::endl;
    if (type != "A") return;
    message.setField(FIX::RawDataLength(password_.size()));
    message.setField(FIX::RawData(password_));
  }

  void onLogon(const FIX::SessionID&) override {
    if (++logons_ != sessions) return;
    order(maker, {{11, "spare"}, {54, "1"}, {44, "9.99"}});
    send(maker, "F", {{11, "cancel"}, {41, "spare"}, {54, "1"}});
    order(maker, {{11, "hidden"}, {54, "1"}, {44, "10.02"}, {9479, "I"}});
    order(maker, {{11, "enhanced"}, {54, "1"}, {44, "10.01"}, {9416, "T"}, {25025, "0.02"}});
  }

  void fromApp(const FIX::Message& report, const FIX::SessionID& session) noexcept override {
    const auto field = [&](int tag) { return report.isSetField(tag) ? report.getField(tag) : ""; };
    const std::string name = session.getSenderCompID().getValue();
    const std::string execType = field(150);
    if (execType == "0") {
      if (field(11) == "enhanced") order(retail, {{11, "retail"}, {54, "2"}, {44, "10.00"}, {59, "3"}, {9416, "P"}});
      return;
    }
    std::cout << name << " ";
    if (report.getHeader().getField(35) == "UCC") {
      std::cout << "break of " << fills_[name + field(19)];
    } else if (execType == "2") {
      std::cout << (fills_[name + field(17)] = field(11) + " " + field(32) + " at " + field(31));
      if (session == maker) send(purge, "F", {{7700, "AB"}, {7695, "purge"}});
    } else if (execType == "4") {
      std::cout << field(11) << " " << field(58);
    } else if (execType == "M") {
      std::cout << "cancelled " << field(7696);
    } else {
      std::cout << "unexpected " << report;
    }
    std::cout << std::endl;
    if (++reports_ == expectedReports) done.set_value();
  }

  const std::string password_;
  int logons_ = 0;
  int reports_ = 0;
  std::map<std::string, std::string> fills_;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 6) return 2;
  std::stringstream config;
  config << "[DEFAULT]\nConnectionType=initiator\nBeginString=FIX.4.2\nTargetCompID=BYXX\nSocketConnectHost=127.0.0.1\n"
         << "HeartBtInt=30\nLogonTimeout=60\nStartTime=00:00:00\nEndTime=00:00:00\nResetOnLogon=Y\n"
         << (argc > 6 ? std::string("ValidateUserDefinedFields=N\nDataDictionary=") + argv[6] : "UseDataDictionary=N")
         << "\n[SESSION]\nSenderCompID=ACME\nSocketConnectPort=" << argv[1]
         << "\n[SESSION]\nSenderCompID=RETL\nSocketConnectPort=" << argv[2]
         // A purge's answer lacks fields that the standard requires of an Execution Report.
         << "\n[SESSION]\nSenderCompID=PURGE\nUseDataDictionary=N\nSocketConnectPort=" << argv[3]
         << "\n[SESSION]\nSenderCompID=DROP\nSocketConnectPort=" << argv[4] << "\n";

  Member member(argv[5]);
  FIX::SessionSettings settings(config);
  FIX::MemoryStoreFactory store;
  FIX::SocketInitiator initiator(member, store, settings);
  initiator.start();
  const auto outcome = member.done.get_future().wait_for(std::chrono::seconds(40));
  initiator.stop();
  return outcome == std::future_status::ready ? 0 : 1;
}
